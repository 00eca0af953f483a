import { type Store } from './store.ts';

/** A value that the whole site shares, as it was written; undefined if none has been. */
export async function readSetting({ db }: Store, name: string): Promise<unknown> {
  const row = await db.selectFrom('settings').select('value').where('name', '=', name).executeTakeFirst();
  return row && JSON.parse(row.value);
}

/** Undefined removes it. */
export async function writeSetting({ db }: Store, name: string, given: unknown): Promise<void> {
  if (given === undefined) return void (await db.deleteFrom('settings').where('name', '=', name).execute());
  const value = JSON.stringify(given);
  await db
    .insertInto('settings')
    .values({ name, value })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ value }))
    .execute();
}
