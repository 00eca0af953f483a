import { type Store, timestamp } from '../store/store.ts';
import { Handing } from './handing.ts';
import { type Queue } from './queue.ts';

/** How soon it sees a job that has become due, or that another process has added. */
const POLL_MS = 500;

/** The table of jobs as its own queue. Two processes may hand out one job, but only one can start the attempt. */
export class TableQueue implements Queue {
  private readonly store: Store;
  private readonly handedOut = new Set<string>();
  private handing?: Handing<string>;

  constructor(store: Store) {
    this.store = store;
  }

  add(): Promise<void> {
    this.handing?.stir();
    return Promise.resolve();
  }

  work(count: number, run: (id: string) => Promise<void>): Promise<void> {
    this.handing = new Handing(count, POLL_MS, {
      take: (most) => this.due(most),
      run: (id) => {
        this.handedOut.add(id);
        return run(id).finally(() => this.handedOut.delete(id));
      },
    });
    return Promise.resolve();
  }

  async stop(): Promise<void> {
    await this.handing?.stop();
  }

  private async due(count: number): Promise<string[]> {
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
}
