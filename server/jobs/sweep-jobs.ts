import { setImmediate } from 'node:timers/promises';
import { sweepSpools } from '../spools/spools.ts';
import { timestamp } from '../store/store.ts';
import { type JobDesk } from './desk.ts';

const FORGOTTEN_AT_ONCE = 200;
/** The next tick goes on, and a stop need not wait long. */
const SWEEP_MS = 250;

/** Forgets old jobs, and frees the room of what has expired. */
export async function sweepJobs({ store }: JobDesk): Promise<void> {
  const isOld = ['forget_at', '<=', timestamp()] as const;
  const old = store.db
    .selectFrom('jobs')
    .select('id')
    .where(...isOld);
  const ids = (await old.limit(FORGOTTEN_AT_ONCE).execute()).map(({ id }) => id);
  if (ids.length)
    await store.write(() =>
      store.db
        .deleteFrom('jobs')
        .where('id', 'in', ids)
        .where(...isOld)
        .execute(),
    );
  for (const end = Date.now() + SWEEP_MS; Date.now() < end && (await sweepSpools(store));) await setImmediate();
}
