// Keeping, saving and restoring. Each checks in the workshop first, and then makes one short write.
import { FanfoldError, isError, listed } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type NotebookRow } from '../rights/rights.ts';
import { accessOf } from '../runs/access.ts';
import { runContext } from '../runs/context.ts';
import { sweepAttachments } from '../store/attachments.ts';
import { commit, type Commit, removeDraft, type Target, targetOf } from './commit.ts';
import { type Condition, newRevision } from './conditions.ts';
import { accessWith, fileNameOf, openContent, subjectOf } from './content.ts';
import { guardOwnerOnly, guardWrite, shownDiagnostics, whyClosed } from './guards.ts';
import { infoOf, summaryIn } from './listing.ts';
import { type Parcel, unwrapParcel } from './parcel.ts';
import { type Address, type NotebookInfo, type Saved } from './shapes.ts';
import { attachedTo, dataOf, findVersion, versionOf } from './version-rows.ts';
import { outputOf, type Workshop } from './workshop.ts';

export interface Sent {
  /** A notebook file, a bundle, or a multipart form. */
  readonly body: Uint8Array<ArrayBuffer>;
  readonly contentType: string;
}

export interface Saving extends Pick<Commit, 'isDraft' | 'comment' | 'executeOnly'> {
  readonly condition: Condition;
  readonly withoutData?: boolean;
}

/** Whoever may not read the data folder must not cut a notebook off from it, for everyone, by saving it. */
async function keepsItsData({ store }: Caller, { id, name }: NotebookRow, needs: readonly string[]): Promise<void> {
  const last = await findVersion(store, id);
  if (!last?.reaches_data || !needs.length) return;
  const lost = summaryIn(last).fromFolder.filter((file) => needs.includes(file));
  if (!lost.length) return;
  throw refused(
    'forbidden',
    'forbidden-path',
    `${name} reads ${listed(lost, 'and')} from the server's data folder, which a version of yours may not. Give it that data, or keep a draft for ${last.saved_by} to save.`,
  );
}

/** The ETag does not show that its sender has seen a draft which locks keep from them. */
async function sparesHiddenDraft(caller: Caller, notebook: NotebookRow): Promise<void> {
  const draft = caller.rights.isBoundBy(notebook) && (await findVersion(caller.store, notebook.id, 'draft'));
  if (!draft || !(await whyClosed(caller, notebook, draft, 'read'))) return;
  throw refused(
    'conflict',
    'has-draft',
    `${notebook.name} has a draft that only ${notebook.owner} can see, and this would replace it. Ask them to save or discard it.`,
  );
}

async function checkAndCommit(
  caller: Caller,
  workshop: Workshop,
  target: Target,
  condition: Condition,
  { mayReachData = true, ...change }: Omit<Commit, 'inspection' | 'reachesData'> & { readonly mayReachData?: boolean },
): Promise<Saved> {
  const [{ library, notebook }, { text, data, uploads }] = [target, change.parcel];
  await guardWrite(caller, { act: change.act, source: notebook, library: notebook && library, text, data });
  if (notebook) await sparesHiddenDraft(caller, notebook);
  const context = await runContext(caller, workshop.installation);
  const reachesData = mayReachData && !context.folderRefusal;
  const inspecting = { name: fileNameOf(target), text, data, reachesData, context };
  const found = await outputOf(workshop, 'inspect', inspecting, { access: accessWith(caller, uploads) });
  const diagnostics = notebook
    ? shownDiagnostics(caller, library, notebook, found.diagnostics, text)
    : found.diagnostics;
  if (!change.isDraft && found.diagnostics.some(isError)) throw new FanfoldError(diagnostics);
  if (notebook && !change.isDraft && context.folderRefusal) await keepsItsData(caller, notebook, found.summary.needs);
  return commit(caller, target, condition, { ...change, reachesData, inspection: { ...found, diagnostics } });
}

async function unpacked(
  caller: Caller,
  workshop: Workshop,
  target: Target,
  sent: Sent,
  withoutData = false,
): Promise<Parcel> {
  const [{ store }, id] = [caller, target.notebook?.id];
  const all = id === undefined ? [] : await attachedTo(store, id);
  const current =
    id === undefined ? undefined : ((await findVersion(store, id, 'draft')) ?? (await findVersion(store, id)));
  const unpacking = {
    name: fileNameOf(target),
    contentType: sent.contentType,
    had: dataOf(all.filter(({ number }) => number === current?.number)),
    stored: [...new Set(all.map(({ hash }) => hash))],
    withoutData,
  };
  const response = await workshop.send('unpack', unpacking, { body: sent.body, access: accessOf(caller) });
  return unwrapParcel(await response.arrayBuffer());
}

/** Stores a draft, whatever its faults; or a new version, if it has no error. */
export async function saveNotebook(
  caller: Caller,
  workshop: Workshop,
  address: Address,
  sent: Sent,
  { condition, withoutData, ...how }: Saving,
): Promise<Saved> {
  const target = await targetOf(caller, address, condition);
  const parcel = await unpacked(caller, workshop, target, sent, withoutData);
  return checkAndCommit(caller, workshop, target, condition, { ...how, parcel, act: how.isDraft ? 'keep' : 'save' });
}

export interface Restoring {
  readonly condition: Condition;
  readonly comment?: string;
  readonly discardDraft?: boolean;
}

/** Saves an old version again, as the newest. */
export async function restoreVersion(
  caller: Caller,
  workshop: Workshop,
  address: Address,
  version: number,
  { condition, comment, discardDraft }: Restoring,
): Promise<Saved> {
  const target = await targetOf(caller, address, condition);
  const { content, uploads, stored } = await openContent(caller, address, version);
  if (content.draft && !discardDraft)
    throw refused(
      'conflict',
      'has-draft',
      `${content.name} has a draft by ${content.draft.keptBy}, which this would replace. Save or discard it first.`,
    );
  return checkAndCommit(caller, workshop, target, condition, {
    act: 'restore',
    from: version,
    // Restoring must not give its paths a reach that their author lacks.
    mayReachData: stored?.version.reaches_data === 1,
    isDraft: false,
    comment: comment || `Restored version ${version}`,
    parcel: { text: content.text, data: dataOf(content.data), uploads, warnings: [] },
  });
}

export function discardDraft(caller: Caller, address: Address, condition: Condition): Promise<NotebookInfo> {
  const { store, rights } = caller;
  return store.write(async () => {
    const { library, notebook } = await rights.notebook(address.library, address.name, 'write');
    await targetOf(caller, address, condition);
    const draft = await versionOf(store, notebook, 'draft');
    if (draft.saved_by !== caller.actor.name) guardOwnerOnly(caller, notebook, "discard another's draft of");
    if (!(await findVersion(store, notebook.id)))
      throw refused(
        'conflict',
        'only-draft',
        `The draft is all there is of ${notebook.name}. Delete the notebook instead.`,
      );
    const revision = newRevision();
    await removeDraft(store, notebook.id);
    await store.db.updateTable('notebooks').set({ revision }).where('id', '=', notebook.id).execute();
    await sweepAttachments(store);
    await audit(caller, 'notebook.discard', subjectOf(notebook));
    return infoOf(caller, library, { ...notebook, revision });
  });
}
