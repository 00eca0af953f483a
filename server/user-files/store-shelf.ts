import { setImmediate } from 'node:timers/promises';
import {
  type Destination,
  FORBIDDEN,
  isLogCompulsory,
  type Mode,
  type Profile,
  userFileLimit,
  whyAnyForbidden,
} from '../../core/index.ts';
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

function heldOf({ row, name, acts }: Reached): Held {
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

/** The caller's profile, if it allows user files, and all else that is wanted. */
export async function allowingProfile(caller: Caller, ...wanted: (Mode | Destination)[]): Promise<Profile> {
  const profile = await profileFor(caller);
  const why = whyAnyForbidden({ profile, files: [] }, ['userFiles', ...wanted]);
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

function shelfOf(caller: Caller, profile: () => Promise<Profile>, action?: string): Shelf {
  const [{ store }, files] = [caller, caller.rights.userFiles];
  const find = (name: string): Promise<Reached | undefined> => profile().then(() => files.find(name));
  return {
    terms: async () => termsOf(caller, await profile()),
    list: async () => (await profile().then(() => files.list())).map(heldOf),
    async find(name) {
      const found = await find(name);
      return found && heldOf(found);
    },
    async blocks(name, ids) {
      const found = await find(name);
      const blocks = found && (await blocksOf(store, found.row.id, ids));
      return ids.map((id) => blocks?.get(id));
    },
    commit: async (commit) => commitTo(caller, await profile(), commit, action),
    receipt: (key) => readReceipt(caller, key),
    async log(name) {
      const found = await find(name);
      if (!found) throw await files.unknown(name);
      return readLog(store, found.row.id, found.logAfter);
    },
  };
}

/** The user files that a caller can reach. `action` is what the audit trail calls a change to one. */
export function storeShelf(caller: Caller, action?: string): Shelf {
  const shelf = shelfOf(caller, () => allowingProfile(caller), action);
  return {
    ...shelf,
    async commit(commit) {
      // A report previews maintenance by a dry run.
      if (!commit.dryRun) caller.rights.needScope('write');
      return shelf.commit(commit);
    },
  };
}

/** All users' files, for listing and purging them, whatever the administrator's own profile allows. */
export function administeredShelf(caller: Caller): Shelf {
  const { rights } = caller;
  rights.needAdministrator();
  return {
    ...shelfOf(caller, () => profileFor(caller), 'purge'),
    list: async () => (await rights.userFiles.list(true)).map(heldOf),
  };
}
