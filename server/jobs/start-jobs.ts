import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '../operation/log.ts';
import { type JobDesk } from './desk.ts';
import { JobRunner } from './job-runner.ts';
import { type Tick, TICKS } from './ticks.ts';

const TICK_MS = 1000;

export interface RunningJobs {
  /** Hands the running jobs back, and stops the ticks. The queue stops last, after the `requests` that may add to it. */
  readonly stop: (requests?: Promise<unknown>) => Promise<void>;
}

/** A failure is logged once, though it may come each second for as long as the store is away. */
async function repeat(desk: JobDesk, tick: Tick, signal: AbortSignal): Promise<void> {
  for (let isFailing = false; !signal.aborted;) {
    try {
      await tick(desk);
      isFailing = false;
    } catch (err) {
      if (!isFailing) log.warn({ err, tick: tick.name }, 'tick failed');
      isFailing = true;
    }
    await sleep(TICK_MS, undefined, { signal }).catch(() => undefined);
  }
}

/** Makes this process one of those that run the store's jobs. */
export function startJobs(desk: JobDesk): RunningJobs {
  const [{ queue, settings }, runner, stopper] = [desk, new JobRunner(desk), new AbortController()];
  const ticking = TICKS.map((tick) => repeat(desk, tick, stopper.signal));
  const working = settings.jobWorkers
    ? queue.work(settings.jobWorkers, (id) => runner.run(id)).catch((err) => log.error({ err }, 'queue not started'))
    : undefined;
  return {
    async stop(requests) {
      stopper.abort();
      await Promise.all([runner.stop(), ...ticking, requests]);
      await queue.stop();
      await working;
    },
  };
}
