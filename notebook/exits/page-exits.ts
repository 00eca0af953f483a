import { type ExitHost } from '../../core/index.ts';

export const pageExits: (hasServer: boolean) => ExitHost | undefined = () => undefined;
