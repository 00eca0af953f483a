import { runPlace } from '../runs/prepare-run.ts';
import { RenderPool } from '../workers/pool.ts';
import { Attempt } from './attempt.ts';
import { type JobDesk } from './desk.ts';
import { type Workshop } from './make-output.ts';
import { runAttempt, Stopping } from './run-job.ts';

/** Each job has a limit of its own, so the pool's is the longest that a timer takes. */
const NO_LIMIT_SECONDS = 2_000_000;

/** Runs jobs in threads that no online request waits for. They start with the first job. */
export class JobRunner {
  private readonly desk: JobDesk;
  private readonly attempts = new Set<Attempt>();
  private readonly runs = new Set<Promise<void>>();
  private workshop?: Workshop;
  private isStopped = false;

  constructor(desk: JobDesk) {
    this.desk = desk;
  }

  /** Does nothing for a job that is not waiting. It throws only if no attempt has begun. */
  run(id: string): Promise<void> {
    const run = this.attempt(id).finally(() => this.runs.delete(run));
    this.runs.add(run);
    return run;
  }

  private async attempt(id: string): Promise<void> {
    if (this.isStopped) throw new Stopping();
    const attempt = await Attempt.begin(this.desk, id);
    if (!attempt) return;
    const { settings } = this.desk;
    const workers = Math.max(1, settings.jobWorkers);
    this.workshop ??= {
      pool: new RenderPool({ workers, queue: Infinity, maxSeconds: NO_LIMIT_SECONDS, cache: settings.cache }),
      place: runPlace(settings),
    };
    this.attempts.add(attempt);
    this.handBackIfStopped();
    await runAttempt(attempt, this.workshop);
    this.attempts.delete(attempt);
  }

  private handBackIfStopped(): void {
    if (this.isStopped) for (const attempt of this.attempts) attempt.stop(new Stopping());
  }

  /** Queues the running jobs again, without counting their attempts against them. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.handBackIfStopped();
    await Promise.allSettled(this.runs);
    await this.workshop?.pool.close();
  }
}
