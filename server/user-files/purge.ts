import { shelvedFiles } from '../../datasets/index.ts';
import { audit } from '../audit/audit.ts';
import { daysAgo } from '../audit/log-filter.ts';
import { localActor } from '../rights/actor.ts';
import { type Caller, callerOf } from '../rights/caller.ts';
import { knownHolder } from '../rights/grants.ts';
import { type Store, timestamp } from '../store/store.ts';
import { listEveryones } from './listing.ts';
import { forgetKeys } from './receipts.ts';
import { type Purged, type Purging } from './shapes.ts';
import { administeredShelf } from './store-shelf.ts';

export const RECEIPT_DAYS = 30;

async function purgeFiles(caller: Caller, owner: string | undefined, dryRun: boolean): Promise<Purged['files']> {
  const { db } = caller.store;
  const due = await db
    .selectFrom('user_files')
    .select(['id', 'owner', 'name', 'count', 'bytes'])
    .where('purge_at', '<=', timestamp())
    .where((row) => row.and({ owner }))
    .orderBy('owner')
    .orderBy('key')
    .execute();
  for (const file of dryRun ? [] : due) {
    await db.deleteFrom('user_files').where('id', '=', file.id).execute();
    await audit(caller, 'user-file.purge', `${file.owner}/${file.name}`, { forGood: true, records: file.count });
  }
  return due.map((file) => ({ owner: file.owner, name: file.name, count: file.count, bytes: file.bytes }));
}

async function purgeCleared(caller: Caller, only: string | undefined, dryRun: boolean): Promise<Purged['cleared']> {
  const [files, now] = [shelvedFiles(administeredShelf(caller)), timestamp()];
  const due = (await listEveryones(caller, only)).filter(
    ({ status, keptUntil }) => status === 'cleared' && keptUntil !== undefined && keptUntil <= now,
  );
  for (const { name } of dryRun ? [] : due) await files.clear(name, { forGood: true });
  return due.map(({ owner = '', name }) => ({ owner, name: caller.rights.userFiles.address(name).name }));
}

/** It is one write, so nothing that is retrieved or added meanwhile can go. */
export function purge(
  caller: Caller,
  { dryRun = false, receiptDays = RECEIPT_DAYS, ...asked }: Purging,
): Promise<Purged> {
  const { store, rights } = caller;
  rights.needAdministrator();
  const work = async (): Promise<Purged> => {
    const owner =
      asked.owner === undefined ? undefined : (await knownHolder(store, { type: 'user', name: asked.owner })).name;
    const [files, cleared] = [await purgeFiles(caller, owner, dryRun), await purgeCleared(caller, owner, dryRun)];
    const receipts = await forgetKeys(store, { user: owner, before: daysAgo(receiptDays), dryRun });
    if (receipts && !dryRun) await audit(caller, 'user-file.purge', 'receipts', { receipts, owner, receiptDays });
    return { dryRun, files, cleared, receipts };
  };
  return dryRun ? store.snapshot(work) : store.write(work);
}

/** What a server does by itself. */
export async function purgeDue(store: Store): Promise<void> {
  await purge(callerOf(store, localActor('local')), {});
}
