import { log } from '../operation/log.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Queue } from './queue.ts';

/** How soon it sees a job that has become due, or that another process has added. */
const POLL_MS = 500;

/** The table of jobs as its own queue. Two processes may hand out one job, but only one can start the attempt. */
export class TableQueue implements Queue {
  private readonly store: Store;
  private readonly handedOut = new Set<string>();
  private hasNews = false;
  private isStopped = false;
  private wake?: () => void;
  private working?: Promise<void>;

  constructor(store: Store) {
    this.store = store;
  }

  add(): Promise<void> {
    this.stir();
    return Promise.resolve();
  }

  work(count: number, run: (id: string) => Promise<void>): Promise<void> {
    this.working = this.handOut(count, run);
    return Promise.resolve();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.stir();
    await this.working;
  }

  private stir(): void {
    this.hasNews = true;
    this.wake?.();
  }

  private async due(count: number): Promise<string[]> {
    if (!count) return [];
    const rows = await this.store.db
      .selectFrom('jobs')
      .select('id')
      .where('status', '=', 'queued')
      .where('due_at', '<=', timestamp())
      .orderBy('due_at')
      .orderBy('number')
      .limit(count + this.handedOut.size)
      .execute();
    return rows.flatMap(({ id }) => (this.handedOut.has(id) ? [] : id)).slice(0, count);
  }

  private async pause(): Promise<void> {
    if (this.hasNews) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, POLL_MS);
    });
    clearTimeout(timer);
  }

  private async handOut(count: number, run: (id: string) => Promise<void>): Promise<void> {
    const failed = (err: unknown): void => log.debug({ err }, 'job not handed out');
    while (!this.isStopped) {
      this.hasNews = false;
      for (const id of (await this.due(count - this.handedOut.size).catch(failed)) ?? []) {
        this.handedOut.add(id);
        // After a failure it waits for the next poll, so as not to spin on a store that cannot write.
        void run(id)
          .finally(() => this.handedOut.delete(id))
          .then(() => this.stir(), failed);
      }
      await this.pause();
    }
  }
}
