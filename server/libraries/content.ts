// Reads what a notebook holds.
import { offeredTransactions } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { guardOf } from '../locks/stored-locks.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type LibraryRow, type NotebookRow, SAMPLES } from '../rights/rights.ts';
import { type Access, accessOf } from '../runs/access.ts';
import { notebookOf } from '../runs/run-notebook.ts';
import { readAttachment } from '../store/attachments.ts';
import { summaryOf } from './errands/summary.ts';
import { guardVersion, mayTakeData, whyClosed } from './guards.ts';
import { infoOf, summaryIn } from './listing.ts';
import { sampleData, sampleInfo, sampleSummary } from './samples.ts';
import { type Address, type Content, type Outline, type Which } from './shapes.ts';
import { sampleNamed } from './stored-version.ts';
import { attachedTo, attachmentsOf, dataOf, DRAFT, versionOf, type VersionRow } from './version-rows.ts';
import { type Workshop } from './workshop.ts';

/** `saved` is the last saved version. With none, it is the draft for those who may write, if there is one. */
export type Wanted = Which | 'saved' | undefined;

export interface Opened {
  readonly content: Content;
  /** Only a sample has these: its data is in no store. */
  readonly uploads: ReadonlyMap<string, Uint8Array>;
  /** A sample has none. */
  readonly stored?: { readonly library: LibraryRow; readonly notebook: NotebookRow; readonly version: VersionRow };
}

export function subjectOf({ library, name }: Address): string {
  return `${library}/${name}`;
}

export function fileNameOf({ name }: Pick<Address, 'name'>): string {
  return `${name}.fanfold.yaml`;
}

/** The caller's access, and to attachments that are not in the store as well. */
export function accessWith(caller: Caller, uploads: ReadonlyMap<string, Uint8Array>): Access {
  const access = accessOf(caller);
  return {
    ...access,
    attachment(hash) {
      const bytes = uploads.get(hash);
      // A copy, since a worker takes the bytes away.
      return bytes ? Promise.resolve(new Uint8Array(bytes)) : access.attachment(hash);
    },
  };
}

export async function openContent(caller: Caller, address: Address, wanted?: Wanted): Promise<Opened> {
  const { store, rights } = caller;
  if ((await rights.library(address.library, 'read')) === SAMPLES) {
    const sample = await sampleNamed(address.name, wanted === 'saved' ? 1 : wanted);
    const { data, uploads } = await sampleData(sample);
    return { content: { ...sampleInfo(sample), shown: 1, text: sample.text, data, mayTakeData: true }, uploads };
  }
  // One moment, or the entity tag might be that of a later text.
  return store.snapshot(async () => {
    const { library, notebook } = await rights.notebook(address.library, address.name, 'read');
    const info = await infoOf(caller, library, notebook);
    if (wanted === 'draft' && !info.draft) throw refused('unknown', 'no-draft', `${info.name} has no draft.`);
    const draft = wanted === undefined && info.draft ? await versionOf(store, notebook, 'draft') : undefined;
    const version =
      draft && !(await whyClosed(caller, notebook, draft, 'read'))
        ? draft
        : await versionOf(store, notebook, wanted === 'saved' ? undefined : wanted);
    await guardVersion(caller, notebook, version, 'read');
    const content: Content = {
      ...info,
      shown: version.number === DRAFT ? 'draft' : version.number,
      text: version.text,
      data: await attachmentsOf(store, version),
      mayTakeData: mayTakeData(caller, library, notebook),
    };
    return { content, uploads: new Map(), stored: { library, notebook, version } };
  });
}

export async function readContent(caller: Caller, address: Address, wanted?: Wanted): Promise<Content> {
  return (await openContent(caller, address, wanted)).content;
}

/** What the run page shows of a saved version. It holds nothing that a run would not tell. */
export async function readOutline(caller: Caller, address: Address, wanted?: number): Promise<Outline> {
  if ((await caller.rights.library(address.library, 'read')) === SAMPLES) {
    const sample = await sampleNamed(address.name, wanted);
    return { ...sampleInfo(sample), shown: 1, transactions: [...sampleSummary(sample).transactions], needs: [] };
  }
  const { library, notebook } = await caller.rights.notebook(address.library, address.name, 'run');
  const version = await versionOf(caller.store, notebook, wanted);
  await guardVersion(caller, notebook, version, 'run');
  const guard = guardOf(caller, notebook);
  const offered = guard && offeredTransactions(notebookOf(version.text, notebook.name).document, guard);
  const isOffered = ({ name }: { name: string }): boolean => offered?.some((each) => each.name === name) ?? true;
  const { title = null, note = null, transactions: stored, needs } = summaryIn(version);
  // What an earlier release stored does not say what a transaction writes, or that it bursts.
  const isIncomplete =
    (/\bdestination\b/.test(version.text) && !stored.some(({ writes, sends }) => writes ?? sends)) ||
    (/\bburst\b/.test(version.text) && !stored.some(({ bursts }) => bursts));
  const transactions = isIncomplete ? summaryOf(notebookOf(version.text, notebook.name).document).transactions : stored;
  const info = await infoOf(caller, library, notebook);
  return {
    ...info,
    title,
    note,
    shown: version.number,
    transactions: transactions.filter(isOffered),
    needs: [...needs],
  };
}

function withheld(name: string): Error {
  return refused('forbidden', 'locked', `${name} is locked, so only its owner can take its data. You can run it.`);
}

/** One attachment of any version. */
export async function readData(caller: Caller, address: Address, hash: string): Promise<Uint8Array> {
  const { store, rights } = caller;
  const unknown = refused('unknown', 'unknown-data', `${address.name} has no data with that hash.`);
  if ((await rights.library(address.library, 'read')) === SAMPLES)
    return (await sampleData(await sampleNamed(address.name))).uploads.get(hash) ?? Promise.reject(unknown);
  const { library, notebook } = await rights.notebook(address.library, address.name, 'read');
  if (!mayTakeData(caller, library, notebook)) throw withheld(notebook.name);
  const seesDraft = rights.actsOn(library, notebook).write;
  const all = await attachedTo(store, notebook.id);
  const found = all.find((each) => each.hash === hash && (seesDraft || each.number !== DRAFT));
  if (!found) throw unknown;
  await audit(caller, 'notebook.download', subjectOf(notebook), { path: found.path });
  return readAttachment(store, hash);
}

export async function download(
  caller: Caller,
  workshop: Workshop,
  address: Address,
  { version, format }: { readonly version?: Wanted; readonly format: 'yaml' | 'bundle' },
): Promise<{ fileName: string; response: Response }> {
  const { content, uploads } = await openContent(caller, address, version);
  const { name, text, data, shown } = content;
  if (format === 'bundle' && data.length && !content.mayTakeData) throw withheld(name);
  await audit(caller, 'notebook.download', subjectOf(content), { version: shown, format });
  if (format === 'yaml') return { fileName: fileNameOf(content), response: new Response(text) };
  const packing = { name: fileNameOf(content), text, data: dataOf(data) };
  const response = await workshop.send('pack', packing, { access: accessWith(caller, uploads) });
  return { fileName: `${name}.fanfold.zip`, response };
}
