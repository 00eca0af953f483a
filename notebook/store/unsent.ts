// Edits of libraries' notebooks that only this browser has.
import { database, type Origin, type StoredNotebook } from './database.ts';
import { isSame, purgeNotebook } from './notebooks.ts';

export type WorkingCopy = StoredNotebook & { readonly origin: Origin };

export function isUnsent(notebook: StoredNotebook, user: string | undefined): notebook is WorkingCopy {
  return notebook.origin !== undefined && notebook.origin.user === user && !isSame(notebook, notebook.origin.base);
}

/** Where storage is refused there are none. */
export async function unsentEdits(user: string | undefined): Promise<WorkingCopy[]> {
  return (await database.notebooks.toArray().catch((): StoredNotebook[] => [])).filter((each) => isUnsent(each, user));
}

/** Removes all that this browser has of the libraries' notebooks that a user opened, with the inputs typed there. */
export async function forgetLibraries(user: string): Promise<void> {
  const own = await database.notebooks.filter(({ origin }) => origin?.user === user).toArray();
  for (const { id } of own) await purgeNotebook(id);
  await database.settings
    .where('key')
    .startsWith(`library/${encodeURIComponent(user)}/`)
    .delete();
}
