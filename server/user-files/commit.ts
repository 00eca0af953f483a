import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { isLogCompulsory, type Profile } from '../../core/index.ts';
import type { Commit } from '../../datasets/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type UserFileRow } from '../rights/user-file-rights.ts';
import { asBlob } from '../store/blobs.ts';
import { keyOf } from '../store/names.ts';
import { type Store, timestamp } from '../store/store.ts';
import { appendLog, lastLogged } from './change-log.ts';
import { holdToQuotas, shareOf } from './quotas.ts';
import { keepReceipt, readReceipt } from './receipts.ts';

export const RIGHT_TO = { update: 'U', add: 'A', delete: 'D', own: 'own' } as const;
const BATCH_IDS = 500;

type Place = Pick<UserFileRow, 'id' | 'owner' | 'name' | 'key'>;

/** Else whoever has to log their changes could take the log away with the file. */
async function keepCompulsoryLog({ store, actor }: Caller, profile: Profile, row: UserFileRow): Promise<void> {
  if (actor.administrator || !isLogCompulsory(profile) || (row.purge_at && row.purge_at <= timestamp())) return;
  if (!(await lastLogged(store, row.id))) return;
  const message = `The log of ${row.name} is compulsory, so only an administrator can delete the file for good. You can delete it so that it can be retrieved, or replace its records.`;
  throw refused('forbidden', 'compulsory-log', message);
}

async function newPlace({ actor, rights }: Caller, typed: string): Promise<Place> {
  const name = (await rights.userFiles.newName(typed)).normalize('NFC');
  return { id: randomUUID(), owner: actor.name, name, key: keyOf(name) };
}

async function put({ db }: Store, place: Place, to: NonNullable<Commit['to']>, commit: Commit): Promise<void> {
  const [{ id: file, owner, name, key }, { revision, head, count, bytes, purgeAt = null }] = [place, to];
  const state = { revision, head, count, bytes, purge_at: purgeAt };
  await db
    .insertInto('user_files')
    .values({ id: file, owner, name, key, ...state })
    .onConflict((taken) => taken.column('id').doUpdateSet(state))
    .execute();
  const ofFile = db.deleteFrom('user_file_chunks').where('file', '=', file);
  for (let at = 0; at < commit.drop.length; at += BATCH_IDS)
    await ofFile.where('id', 'in', commit.drop.slice(at, at + BATCH_IDS)).execute();
  for (const [id, block] of commit.put) {
    await db
      .insertInto('user_file_chunks')
      .values({ file, id, bytes: asBlob(block) })
      .execute();
    await setImmediate();
  }
}

/** `Shelf.commit`, in one write of the store. `action` is what the audit trail calls it. */
export function commitTo(caller: Caller, profile: Profile, commit: Commit, action = 'change'): Promise<boolean> {
  const [{ store, rights }, { to, kept, log, dryRun }] = [caller, commit];
  const work = async (): Promise<boolean> => {
    const found = await rights.userFiles.find(commit.name);
    if (found) for (const need of commit.needs) rights.userFiles.need(found, RIGHT_TO[need]);
    const old = found?.row;
    if (old?.revision !== commit.from || (kept && (await readReceipt(caller, kept.key)))) return false;
    const place = old ?? (await newPlace(caller, commit.name));
    if (old && !to) await keepCompulsoryLog(caller, profile, old);
    await holdToQuotas(store, place.owner, shareOf(old && { ...old, purgeAt: old.purge_at }), shareOf(to));
    if (dryRun) return true;
    if (kept) await keepReceipt(caller, kept);
    // Only the owner's acts move the expiry date, and another's days of retrieval must not move the purge.
    const keepsPurge = old && (action === 'purge' || !commit.needs.includes('own')) && old.owner !== caller.actor.name;
    if (to) await put(store, place, keepsPurge ? { ...to, purgeAt: old.purge_at ?? undefined } : to, commit);
    else await store.db.deleteFrom('user_files').where('id', '=', place.id).execute();
    if (to && log) await appendLog(store, place.id, log);
    const detail = to ? { records: to.count } : { forGood: true, records: old?.count };
    await audit(
      caller,
      `user-file.${old ? (to ? action : 'delete') : 'create'}`,
      `${place.owner}/${place.name}`,
      detail,
    );
    return true;
  };
  return dryRun ? store.snapshot(work) : store.write(work);
}
