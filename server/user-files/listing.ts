// These read only heads, which is light enough for the main thread.
import { type ShelfTerms, shelvedFiles, type UserFileInfo } from '../../datasets/index.ts';
import { type Caller } from '../rights/caller.ts';
import { knownHolder } from '../rights/grants.ts';
import { type Quota, quotaOf } from './quotas.ts';
import { administeredShelf, allowingProfile, storeShelf, termsOf } from './store-shelf.ts';

export function infoOf(caller: Caller, name: string): Promise<UserFileInfo> {
  return shelvedFiles(storeShelf(caller)).info(name);
}

export async function listOf(caller: Caller): Promise<{ files: UserFileInfo[]; terms: ShelfTerms; quota: Quota }> {
  const profile = await allowingProfile(caller);
  return {
    files: await shelvedFiles(storeShelf(caller)).list(),
    terms: termsOf(caller, profile),
    quota: await quotaOf(caller.store, caller.actor.name, profile),
  };
}

/** The files of all users, or of one. */
export async function listEveryones(caller: Caller, user?: string): Promise<UserFileInfo[]> {
  const all = await shelvedFiles(administeredShelf(caller)).list();
  const only = user === undefined ? undefined : (await knownHolder(caller.store, { type: 'user', name: user })).name;
  return all
    .filter(({ owner }) => only === undefined || owner === only)
    .sort(({ owner: one = '' }, { owner: other = '' }) => one.localeCompare(other, 'en'));
}
