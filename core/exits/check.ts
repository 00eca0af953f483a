import { type ExitStep } from '../planning/plan.ts';
import { type ReportContext } from '../planning/report-type.ts';
import { type ExitHost } from './host.ts';

export const checkExits: (context: ReportContext, host?: ExitHost) => Promise<ExitStep[]> = () => Promise.resolve([]);
