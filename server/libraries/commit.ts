// The one write by which a text gets into a library.
import { randomUUID } from 'node:crypto';
import { isError } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type LibraryRow, type NotebookRow } from '../rights/rights.ts';
import { attach, sweepAttachments } from '../store/attachments.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Condition, needCondition, newRevision } from './conditions.ts';
import { subjectOf } from './content.ts';
import { type Inspection } from './errands/inspect.ts';
import { infoOf } from './listing.ts';
import { type Parcel } from './parcel.ts';
import { type Address, type Saved } from './shapes.ts';
import { attachmentsOf, DRAFT, findVersion } from './version-rows.ts';

/** Where a write goes. A new notebook has no row yet. */
export interface Target {
  readonly library: LibraryRow;
  readonly name: string;
  readonly notebook?: NotebookRow;
}

export interface Commit {
  readonly parcel: Parcel;
  readonly inspection: Inspection;
  readonly reachesData: boolean;
  readonly isDraft: boolean;
  readonly comment?: string;
  readonly executeOnly?: boolean;
  /** Those that a new notebook starts with. */
  readonly locks?: string | null;
  /** For the audit trail. */
  readonly act: 'keep' | 'save' | 'restore' | 'copy';
  readonly from?: string | number;
}

export function findNotebook({ db }: Store, library: LibraryRow, name: string): Promise<NotebookRow | undefined> {
  const all = db.selectFrom('notebooks').selectAll().where('library', '=', library.name);
  return all.where('key', '=', keyOf(name)).where('deleted_at', 'is', null).executeTakeFirst();
}

export async function targetOf(caller: Caller, address: Address, condition: Condition): Promise<Target> {
  const library = await caller.rights.library(address.library, 'write');
  const notebook = await findNotebook(caller.store, library, address.name);
  if (notebook && condition !== 'new') await caller.rights.notebook(library.name, address.name, 'write');
  needCondition(condition, `notebook ${notebook?.name ?? address.name} in ${library.name}`, notebook);
  return { library, notebook, name: notebook?.name ?? checkedName('notebook', address.name) };
}

export async function removeDraft({ db }: Store, notebook: string): Promise<boolean> {
  const all = db.deleteFrom('versions').where('notebook', '=', notebook);
  return (await all.where('number', '=', DRAFT).executeTakeFirst()).numDeletedRows > 0;
}

async function revised(caller: Caller, { library, name, notebook }: Target, change: Commit): Promise<NotebookRow> {
  const { store, actor, rights } = caller;
  const executeOnly = Number(change.executeOnly ?? notebook?.execute_only ?? 0);
  const values = { revision: newRevision(), execute_only: executeOnly };
  if (notebook) {
    if (executeOnly !== notebook.execute_only) await rights.notebook(library.name, name, 'own');
    await store.db.updateTable('notebooks').set(values).where('id', '=', notebook.id).execute();
    return { ...notebook, ...values };
  }
  const place = { id: randomUUID(), library: library.name, name, key: keyOf(name) };
  return store.db
    .insertInto('notebooks')
    .values({ ...place, ...values, owner: library.owner ?? actor.name, locks: change.locks })
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** `seen` is the target as it was before the slow work. All that was decided by it is asked again here. */
export function commit(caller: Caller, seen: Target, condition: Condition, change: Commit): Promise<Saved> {
  const { store, actor } = caller;
  const { parcel, inspection, act, from } = change;
  return store.write(async () => {
    const target = await targetOf(caller, { library: seen.library.name, name: seen.name }, condition);
    if (target.notebook?.locks !== seen.notebook?.locks || target.notebook?.owner !== seen.notebook?.owner)
      throw refused('conflict', 'changed', `The locks or the owner of ${seen.name} have just changed. Try again.`);
    const notebook = await revised(caller, target, change);
    const hadDraft = await removeDraft(store, notebook.id);
    const number = change.isDraft ? DRAFT : ((await findVersion(store, notebook.id))?.number ?? 0) + 1;
    const version = { notebook: notebook.id, number };
    await store.db
      .insertInto('versions')
      .values({
        ...version,
        saved_at: timestamp(),
        saved_by: actor.name,
        comment: change.comment || null,
        reaches_data: Number(change.reachesData),
        errors: inspection.diagnostics.filter(isError).length,
        outline: JSON.stringify(inspection.summary),
        memories: JSON.stringify(inspection.memories),
        text: parcel.text,
      })
      .execute();
    for (const [path, hash] of Object.entries(parcel.data)) {
      const bytes = parcel.uploads.get(hash);
      if (bytes) await attach(store, bytes);
      await store.db
        .insertInto('version_data')
        .values({ ...version, path, hash })
        .execute();
    }
    if (hadDraft) await sweepAttachments(store);
    const detail = { version: number || 'draft', from, executeOnly: change.executeOnly };
    await audit(caller, `notebook.${act}`, subjectOf(notebook), detail);
    return {
      ...(await infoOf(caller, target.library, notebook)),
      data: await attachmentsOf(store, version),
      diagnostics: [...parcel.warnings, ...inspection.diagnostics],
    };
  });
}
