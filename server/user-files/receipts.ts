// What each user's idempotency keys have done to user files.
import { sql } from 'kysely';
import type { Receipt } from '../../core/index.ts';
import type { KeptReceipt } from '../../datasets/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type Store, timestamp } from '../store/store.ts';

const MAX_KEY_LENGTH = 255;

export async function readReceipt({ store, actor }: Caller, key: string): Promise<KeptReceipt | undefined> {
  if (!key || key.length > MAX_KEY_LENGTH)
    throw refused('malformed', 'bad-value', `An idempotency key has from 1 to ${MAX_KEY_LENGTH} characters.`);
  const own = store.db.selectFrom('user_file_receipts').selectAll().where('user_name', '=', actor.name);
  const row = await own.where('key', '=', key).executeTakeFirst();
  return row && { key, request: row.request, receipt: JSON.parse(row.receipt) as Receipt };
}

/** Call it in the write of the change, which has found the key free. */
export async function keepReceipt({ store, actor }: Caller, { key, request, receipt }: KeptReceipt): Promise<void> {
  await store.db
    .insertInto('user_file_receipts')
    .values({ user_name: actor.name, key, request, receipt: JSON.stringify(receipt), at: timestamp() })
    .execute();
}

interface Forgetting {
  /** Only this user's. */
  readonly user?: string;
  readonly before: string;
  readonly dryRun: boolean;
}

/** Frees old keys, also those of changes to shared tables, and counts them. A logged change stays in its log. */
export async function forgetKeys({ db }: Store, { user, before, dryRun }: Forgetting): Promise<number> {
  const isOld = sql<boolean>`at < ${before} and ${user === undefined ? sql`true` : sql`user_name = ${user}`}`;
  // A change with a ticket still waits to hear whether its database has committed it.
  const isSettled = sql<boolean>`${isOld} and ticket is null`;
  const count = sql<number>`count(*)`.as('count');
  const counts = [
    await db.selectFrom('user_file_receipts').select(count).where(isOld).executeTakeFirstOrThrow(),
    await db
      .selectFrom('table_changes')
      .select(count)
      .where(isSettled)
      .where('key', 'is not', null)
      .executeTakeFirstOrThrow(),
  ];
  if (!dryRun) {
    await db.deleteFrom('user_file_receipts').where(isOld).execute();
    await db.deleteFrom('table_changes').where(isSettled).where('bytes', 'is', null).execute();
    await db
      .updateTable('table_changes')
      .set({ key: null, request: null })
      .where(isSettled)
      .where('key', 'is not', null)
      .execute();
  }
  return counts[0].count + counts[1].count;
}
