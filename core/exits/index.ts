export type { ExitHost } from './host.ts';
