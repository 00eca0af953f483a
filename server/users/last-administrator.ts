import { LOCAL_USER } from '../rights/actor.ts';
import { refused } from '../rights/refused.ts';
import { type Store } from '../store/store.ts';

async function administrators({ db }: Store): Promise<string[]> {
  const rows = await db
    .selectFrom('users')
    .select('name')
    .where('administrator', '=', 1)
    .where('disabled', '=', 0)
    .where('name', '<>', LOCAL_USER)
    .orderBy('key')
    .execute();
  return rows.map(({ name }) => name);
}

/** A write that is undone if it leaves no administrator. Only its end counts, so one may hand the role to another. */
export function keepingAdministrator<T>(store: Store, work: () => Promise<T>): Promise<T> {
  return store.write(async () => {
    const before = await administrators(store);
    const result = await work();
    if (!before.length || (await administrators(store)).length) return result;
    const who = `${before.join(', ')} ${before.length > 1 ? 'are the last administrators' : 'is the last administrator'}`;
    throw refused('conflict', 'last-administrator', `${who}. Make another user an administrator first.`);
  });
}
