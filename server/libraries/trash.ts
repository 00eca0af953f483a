// A deleted notebook waits in its library's trash, whole, until its owner purges it.
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type LibraryRow, type NotebookRow } from '../rights/rights.ts';
import { sweepAttachments } from '../store/attachments.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { timestamp } from '../store/store.ts';
import { type Condition, needCondition } from './conditions.ts';
import { subjectOf } from './content.ts';
import { needFreeName } from './copy.ts';
import { guardOwnerOnly } from './guards.ts';
import { headsOf, infoOf, summaryIn } from './listing.ts';
import { type Address, type Deleted, type NotebookInfo } from './shapes.ts';

/** Gives its id in the trash. */
export function deleteNotebook(caller: Caller, address: Address, condition?: Condition): Promise<{ id: string }> {
  const { store, actor } = caller;
  return store.write(async () => {
    const { notebook } = await caller.rights.notebook(address.library, address.name, 'write');
    guardOwnerOnly(caller, notebook, 'delete');
    const { id, name, library } = notebook;
    if (condition) needCondition(condition, `notebook ${name} in ${library}`, notebook);
    await store.db
      .updateTable('notebooks')
      .set({ key: `/${id}`, deleted_at: timestamp(), deleted_by: actor.name })
      .where('id', '=', id)
      .execute();
    await audit(caller, 'notebook.delete', subjectOf(notebook), { id });
    return { id };
  });
}

/** Those that the caller could bring back, the latest first. */
async function trashOf({ store, rights }: Caller, name: string): Promise<{ library: LibraryRow; rows: NotebookRow[] }> {
  const library = await rights.library(name, 'write');
  const all = store.db.selectFrom('notebooks').selectAll().where('library', '=', library.name);
  const rows = await all.where('deleted_at', 'is not', null).orderBy('deleted_at', 'desc').execute();
  return { library, rows: rows.filter((row) => !rights.isBoundBy(row)) };
}

async function inTrash(
  caller: Caller,
  name: string,
  id: string,
): Promise<{ library: LibraryRow; notebook: NotebookRow }> {
  const { library, rows } = await trashOf(caller, name);
  const notebook = rows.find((row) => row.id === id);
  if (!notebook) throw refused('unknown', 'unknown-notebook', `The trash of ${library.name} has no notebook ${id}.`);
  return { library, notebook };
}

export async function listTrash(caller: Caller, name: string): Promise<Deleted[]> {
  const { library, rows } = await trashOf(caller, name);
  const heads = await headsOf(caller.store, 'library', library.name);
  return rows.map((row) => {
    const head = heads.get(row.id)?.saved ?? heads.get(row.id)?.draft;
    return {
      id: row.id,
      name: row.name,
      title: (head && summaryIn(head).title) ?? null,
      owner: row.owner,
      deletedAt: row.deleted_at ?? '',
      deletedBy: row.deleted_by ?? '',
      mayPurge: caller.rights.actsOn(library, row).own,
    };
  });
}

export function undeleteNotebook(caller: Caller, libraryName: string, id: string, as?: string): Promise<NotebookInfo> {
  const { store } = caller;
  return store.write(async () => {
    const { library, notebook } = await inTrash(caller, libraryName, id);
    const name = checkedName('notebook', as ?? notebook.name);
    await needFreeName(caller, library, name);
    const values = { name, key: keyOf(name), deleted_at: null, deleted_by: null };
    await store.db.updateTable('notebooks').set(values).where('id', '=', id).execute();
    await audit(caller, 'notebook.undelete', subjectOf({ ...notebook, name }), { id });
    return infoOf(caller, library, { ...notebook, ...values });
  });
}

export function purgeNotebook(caller: Caller, libraryName: string, id: string): Promise<void> {
  const { store, rights } = caller;
  return store.write(async () => {
    const { library, notebook } = await inTrash(caller, libraryName, id);
    if (!rights.actsOn(library, notebook).own)
      throw refused(
        'forbidden',
        'forbidden',
        `Only its owner, ${notebook.owner}, can delete ${notebook.name} for good.`,
      );
    await store.db.deleteFrom('notebooks').where('id', '=', id).execute();
    await sweepAttachments(store);
    await audit(caller, 'notebook.purge', subjectOf(notebook), { id });
  });
}
