// The log of changes to a user file, which is named by its id. Whoever calls these has asked `Rights` first.
import { setImmediate } from 'node:timers/promises';
import type { LogEntry } from '../../datasets/index.ts';
import { asBlob, fromBlob } from '../store/blobs.ts';
import { storable } from '../store/storable-text.ts';
import { type Store } from '../store/store.ts';

const BATCH_ENTRIES = 20;

/** The number of the last entry, from 1. */
export async function lastLogged({ db }: Store, file: string): Promise<number> {
  const last = db.selectFrom('user_file_log').select((row) => row.fn.max('number').as('number'));
  return (await last.where('file', '=', file).executeTakeFirst())?.number ?? 0;
}

export function appendLog(store: Store, file: string, entry: LogEntry): Promise<void> {
  const { at, user, transaction, action, count, bytes } = entry;
  return store.write(async () => {
    const number = (await lastLogged(store, file)) + 1;
    const who = { user_name: user, transaction_name: transaction && storable(transaction) };
    await store.db
      .insertInto('user_file_log')
      .values({ file, number, at, ...who, action, count, bytes: asBlob(bytes) })
      .execute();
  });
}

/** The oldest first. Other requests are answered between batches. */
export async function readLog({ db }: Store, file: string, after = 0): Promise<LogEntry[]> {
  const entries: LogEntry[] = [];
  const all = db
    .selectFrom('user_file_log')
    .selectAll()
    .where('file', '=', file)
    .orderBy('number')
    .limit(BATCH_ENTRIES);
  for (let last = after; ; await setImmediate()) {
    const rows = await all.where('number', '>', last).execute();
    for (const { at, user_name: user, transaction_name: transaction, action, count, bytes, number } of rows) {
      const who = { user: user ?? undefined, transaction: transaction ?? undefined };
      entries.push({ at, ...who, action, count, bytes: fromBlob(bytes) });
      last = number;
    }
    if (rows.length < BATCH_ENTRIES) return entries;
  }
}
