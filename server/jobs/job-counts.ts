import { setTimeout } from 'node:timers/promises';
import { type Store } from '../store/store.ts';

const PATIENCE_MS = 3000;
const UNKNOWN = { queued: NaN, running: NaN, seconds: NaN };

async function count({ db }: Store): Promise<typeof UNKNOWN> {
  const rows = await db
    .selectFrom('jobs')
    .select((row) => ['status', row.fn.countAll<number>().as('count'), row.fn.min('due_at').as('due')])
    .where('status', 'in', ['queued', 'running'])
    .groupBy('status')
    .execute();
  const [queued, running] = ['queued', 'running'].map((wanted) => rows.find(({ status }) => status === wanted));
  const seconds = queued?.due ? Math.max(0, Date.now() - Date.parse(queued.due)) / 1000 : 0;
  return { queued: queued?.count ?? 0, running: running?.count ?? 0, seconds };
}

/** For the metrics, which must be given also while the store is away. */
export function jobCounts(store: Store): Promise<typeof UNKNOWN> {
  return Promise.race([count(store).catch(() => UNKNOWN), setTimeout(PATIENCE_MS, UNKNOWN, { ref: false })]);
}
