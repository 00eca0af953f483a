import { type Store, timestamp } from '../store/store.ts';

/** Call it in the write that deletes a user. Their jobs go with them, but no key ties a spool to its job. */
export async function dropSpoolsOf({ db }: Store, owner: string): Promise<void> {
  for (const column of ['body', 'output'] as const)
    await db
      .updateTable('spools')
      .set({ expires_at: timestamp(0) })
      .where('id', 'in', db.selectFrom('jobs').select(column).where('owner', '=', owner))
      .execute();
}
