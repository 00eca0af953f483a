import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type LibraryRow } from '../rights/rights.ts';
import { accessOf } from '../runs/access.ts';
import { runContext } from '../runs/context.ts';
import { commit, findNotebook, targetOf } from './commit.ts';
import { accessWith, fileNameOf, openContent, subjectOf } from './content.ts';
import { guardWrite, locksOfCopy } from './guards.ts';
import { notebookInfo } from './listing.ts';
import { type Parcel, unwrapParcel } from './parcel.ts';
import { type Address, type NotebookInfo, type Which } from './shapes.ts';
import { dataOf } from './version-rows.ts';
import { outputOf, type Workshop } from './workshop.ts';

export interface Copying extends Address {
  /** By default the last saved one or, if there is none, the draft. */
  readonly version?: Which;
  readonly data?: boolean;
}

export async function needFreeName({ store }: Caller, library: LibraryRow, name: string, own?: string): Promise<void> {
  const taken = await findNotebook(store, library, name);
  if (taken && taken.id !== own)
    throw refused(
      'conflict',
      'name-taken',
      `There is a notebook ${taken.name} in ${library.name} already. Choose another name.`,
    );
}

async function withoutRecords(caller: Caller, workshop: Workshop, name: string, parcel: Parcel): Promise<Parcel> {
  const unpacking = { name, contentType: '', had: parcel.data, stored: Object.values(parcel.data), withoutData: true };
  const body = new TextEncoder().encode(parcel.text);
  const response = await workshop.send('unpack', unpacking, { body, access: accessOf(caller) });
  return { ...parcel, data: unwrapParcel(await response.arrayBuffer()).data };
}

/** A copy starts its own history, at version 1. It is made even if it has errors for its new owner, but then as a draft. */
export async function copyNotebook(
  caller: Caller,
  workshop: Workshop,
  source: Address,
  to: Copying,
): Promise<NotebookInfo> {
  const wanted = to.version ?? (await notebookInfo(caller, source)).version ?? undefined;
  const { content, uploads, stored } = await openContent(caller, source, wanted);
  await needFreeName(caller, await caller.rights.library(to.library, 'write'), to.name);
  const target = await targetOf(caller, to, 'new');
  const name = fileNameOf(target);
  const whole = { text: content.text, data: dataOf(content.data), uploads, warnings: [] };
  const parcel = to.data === false ? await withoutRecords(caller, workshop, name, whole) : whole;
  const { text, data } = parcel;
  await guardWrite(caller, { act: 'copy', source: stored?.notebook, library: stored?.library, text, data });

  const context = await runContext(caller, workshop.installation);
  // Copying must not give its paths a reach that their author lacks.
  const reachesData = !context.folderRefusal && stored?.version.reaches_data !== 0;
  const inspecting = { name, text, data, reachesData, context };
  const inspection = await outputOf(workshop, 'inspect', inspecting, { access: accessWith(caller, uploads) });
  const from = `${subjectOf(content)}, ${content.shown === 'draft' ? 'the draft' : `version ${content.shown}`}`;
  return caller.store.write(async () => {
    if (stored) {
      const { notebook } = await caller.rights.notebook(source.library, source.name, 'read');
      if (notebook.revision !== stored.notebook.revision || notebook.locks !== stored.notebook.locks)
        throw refused('conflict', 'changed', `${notebook.name} has just been changed. Try again.`);
    }
    await needFreeName(caller, target.library, to.name);
    await commit(caller, target, 'new', {
      act: 'copy',
      from,
      comment: `Copied from ${from}`,
      isDraft: content.shown === 'draft' || inspection.diagnostics.some(({ severity }) => severity === 'error'),
      locks: stored && locksOfCopy(caller, stored.notebook),
      executeOnly: content.executeOnly || undefined,
      parcel,
      inspection,
      reachesData,
    });
    return notebookInfo(caller, to);
  });
}
