import { type ExitSettings } from '../exits/limits.ts';
import { type Hooks } from '../hooks/hooks.ts';
import { type Metrics } from '../operation/metrics.ts';
import { type Installation } from '../runs/context.ts';
import { type Store } from '../store/store.ts';
import { type Queue } from './queue.ts';
import { type JobSettings } from './settings.ts';

/** What a process has for taking and running jobs. */
export interface JobDesk {
  readonly store: Store;
  readonly settings: JobSettings & Installation & ExitSettings & { readonly cache?: number };
  readonly queue: Queue;
  readonly hooks: Hooks;
  readonly metrics: Metrics;
}

/** Enough of it to take a job. */
export type JobCounter = Pick<JobDesk, 'settings' | 'queue' | 'hooks'>;
