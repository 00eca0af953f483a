// What each user's idempotency keys have done to user files.
import type { Receipt } from '../../core/index.ts';
import type { KeptReceipt } from '../../datasets/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { timestamp } from '../store/store.ts';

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
