import { fireSchedules } from '../schedules/fire.ts';
import { type JobDesk } from './desk.ts';
import { recoverJobs } from './recover-jobs.ts';
import { sweepJobs } from './sweep-jobs.ts';

export type Tick = (desk: JobDesk) => Promise<void>;

/** Every process calls each about once a second, so each writes only if something is due, and may meet its own kind. */
export const TICKS: readonly Tick[] = [fireSchedules, recoverJobs, sweepJobs];
