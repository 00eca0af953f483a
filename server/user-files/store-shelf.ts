import { setImmediate } from 'node:timers/promises';
import { FORBIDDEN, isLogCompulsory, type Profile, userFileLimit, whyForbidden } from '../../core/index.ts';
import type { Held, Shelf, ShelfTerms } from '../../datasets/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type Reached } from '../rights/user-file-rights.ts';
import { fromBlob } from '../store/blobs.ts';
import { type Store } from '../store/store.ts';
import { profileFor } from '../users/profiles.ts';
import { readLog } from './change-log.ts';
import { commitTo, RIGHT_TO } from './commit.ts';
import { readReceipt } from './receipts.ts';

/** Few enough that reading them does not hold up other requests. */
const BATCH_BLOCKS = 16;
const FOR_EVER_DAYS = 36_500;

export function heldOf({ row, name, acts }: Reached): Held {
  const { owner, revision, head, count, bytes, purge_at: purgeAt } = row;
  const may = (['add', 'update', 'delete'] as const).filter((kind) => acts.includes(RIGHT_TO[kind]));
  return { name, owner, revision, head, count, bytes, purgeAt: purgeAt ?? undefined, may, isOwn: acts.includes('own') };
}

export function termsOf({ actor }: Caller, profile: Profile): ShelfTerms {
  return {
    user: actor.name,
    log: isLogCompulsory(profile),
    expiryDays: userFileLimit(profile, 'expiryDays')?.most,
    retrievalDays: userFileLimit(profile, 'retrievalDays')?.most ?? FOR_EVER_DAYS,
  };
}

/** The caller's profile, if it allows user files. */
export async function allowingProfile(caller: Caller): Promise<Profile> {
  const profile = await profileFor(caller);
  const why = whyForbidden(profile, 'userFiles');
  if (why) throw refused('forbidden', FORBIDDEN, why);
  return profile;
}

async function blocksOf({ db }: Store, file: string, ids: readonly string[]): Promise<Map<string, Uint8Array>> {
  const blocks = new Map<string, Uint8Array>();
  const ofFile = db.selectFrom('user_file_chunks').select(['id', 'bytes']).where('file', '=', file);
  for (let at = 0; at < ids.length; at += BATCH_BLOCKS) {
    if (at) await setImmediate();
    for (const { id, bytes } of await ofFile.where('id', 'in', ids.slice(at, at + BATCH_BLOCKS)).execute())
      blocks.set(id, fromBlob(bytes));
  }
  return blocks;
}

/** The user files that a caller can reach. `action` is what the audit trail calls a change to one. */
export function storeShelf(caller: Caller, action?: string): Shelf {
  const { store } = caller;
  const files = caller.rights.userFiles;
  const find = async (name: string): Promise<Reached | undefined> => {
    await allowingProfile(caller);
    return files.find(name);
  };
  return {
    terms: async () => termsOf(caller, await allowingProfile(caller)),
    async list() {
      await allowingProfile(caller);
      return (await files.list()).map(heldOf);
    },
    async find(name) {
      const found = await find(name);
      return found && heldOf(found);
    },
    async blocks(name, ids) {
      const found = await find(name);
      const blocks = found && (await blocksOf(store, found.row.id, ids));
      return ids.map((id) => blocks?.get(id));
    },
    commit: async (commit) => commitTo(caller, await allowingProfile(caller), commit, action),
    receipt: (key) => readReceipt(caller, key),
    async log(name) {
      const found = await find(name);
      if (!found) throw await files.unknown(name);
      return readLog(store, found.row.id, found.logAfter);
    },
  };
}
