import { FORBIDDEN, nameKey, whyForbidden } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { definitionOf } from '../shared-files/file-rows.ts';
import { profileFor } from '../users/profiles.ts';

async function defaultExits({ store, rights }: Caller): Promise<string[]> {
  const rightsOn = await rights.files();
  const rows = await store.db.selectFrom('shared_files').selectAll().execute();
  return rows
    .filter(({ key }) => rightsOn(key).includes('R'))
    .flatMap((row) => definitionOf(row).exits ?? [])
    .map(({ name }) => nameKey(String(name)));
}

/**
 * Refuses unless the caller's page may call an exit, or without a name any exit. The default exit of a shared file is
 * an administrator's choice, so it runs for all who read the file.
 */
export async function needExit(caller: Caller, name?: string): Promise<void> {
  const why = whyForbidden(await profileFor(caller), 'exits');
  if (!why) return;
  const given = await defaultExits(caller);
  if (!given.some((each) => name === undefined || each === nameKey(name))) throw refused('forbidden', FORBIDDEN, why);
}
