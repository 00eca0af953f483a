import { setTimeout as sleep } from 'node:timers/promises';
import { FanfoldError } from '../../core/index.ts';
import { log } from '../operation/log.ts';
import { timestamp } from '../store/store.ts';
import { type JobDesk } from './desk.ts';
import { type JobRow } from './job-rows.ts';
import { RUNNER } from './process-name.ts';
import { type JobProgress } from './shapes.ts';
import { changeJob, jobNamed } from './transitions.ts';

const BEAT_MS = 1000;
const AGAIN_MS = 500;

/** The job has been cancelled, deleted, or given to another attempt. */
export class Superseded extends Error {}

/** One try at a job. Each of its writes holds only while the job is still its own. */
export class Attempt {
  readonly desk: JobDesk;
  /** As this attempt last read it. */
  row: JobRow;
  progress: JobProgress = { stage: 'starting' };
  private readonly stopper = new AbortController();
  private readonly beating: NodeJS.Timeout;
  private beat?: Promise<void>;

  private constructor(desk: JobDesk, row: JobRow) {
    this.desk = desk;
    this.row = row;
    const beat = (): void => void (this.beat ??= this.showLife().finally(() => (this.beat = undefined)));
    this.beating = setInterval(beat, Math.min(BEAT_MS, (1000 * desk.settings.jobSilence) / 4));
  }

  /** Undefined unless the job is waiting and due. */
  static async begin(desk: JobDesk, id: string): Promise<Attempt | undefined> {
    const { store, queue } = desk;
    const begun = await store.write(async () => {
      const [row, now] = [await jobNamed(store, id), timestamp()];
      if (row?.status !== 'queued') return undefined;
      if (row.due_at !== null && row.due_at > now) return void (await queue.add(id, new Date(row.due_at)));
      return changeJob(store, row, {
        status: 'running',
        attempt: row.attempt + 1,
        tries: row.tries + 1,
        runner: RUNNER,
        progress: JSON.stringify({ stage: 'starting' }),
        started_at: now,
        seen_at: now,
      });
    });
    return begun && new Attempt(desk, begun);
  }

  get signal(): AbortSignal {
    return this.stopper.signal;
  }

  stop(reason: Error): void {
    this.stopper.abort(reason);
  }

  private async showLife(): Promise<void> {
    const { id, attempt } = this.row;
    try {
      const { numUpdatedRows } = await this.desk.store.db
        .updateTable('jobs')
        .set({ seen_at: timestamp(), progress: JSON.stringify(this.progress) })
        .where((row) => row.and({ id, attempt, status: 'running' }))
        .executeTakeFirst();
      if (!numUpdatedRows) this.stop(new Superseded());
    } catch (err) {
      log.debug({ err, job: id }, 'progress not stored');
    }
  }

  /** Throws `Superseded` at once, where the next sign of life would be too late. */
  async needOwn(): Promise<void> {
    const { id, attempt } = this.row;
    const jobs = this.desk.store.db.selectFrom('jobs').select('id');
    if (!(await jobs.where((row) => row.and({ id, attempt, status: 'running' })).executeTakeFirst()))
      throw new Superseded();
  }

  /**
   * Does `work` in a write, or throws `Superseded`. While the store is away it tries again, for as long as nobody would
   * take the job for lost.
   */
  async write(work: (row: JobRow) => Promise<JobRow>): Promise<JobRow> {
    const [{ store, settings }, { id, attempt }] = [this.desk, this.row];
    for (const end = Date.now() + 1000 * settings.jobSilence; ; await sleep(AGAIN_MS)) {
      try {
        return (this.row = await store.write(async () => {
          const row = await jobNamed(store, id);
          if (row?.status !== 'running' || row.attempt !== attempt) throw new Superseded();
          return work(row);
        }));
      } catch (thrown) {
        const isFinal = thrown instanceof Superseded || thrown instanceof FanfoldError;
        if (isFinal || this.signal.aborted || Date.now() > end) throw thrown;
      }
    }
  }

  async close(): Promise<void> {
    clearInterval(this.beating);
    await this.beat;
  }
}
