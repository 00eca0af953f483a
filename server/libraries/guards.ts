// One rule guards a locked notebook: whatever text somebody other than its owner runs, reads or writes must keep the
// locked lines, and have the fixed parts and the data of the last saved version.
import {
  brokenLocks,
  type Diagnostic,
  error,
  fixedChanges,
  guardedDiagnostic,
  located,
  parseNotebook,
} from '../../core/index.ts';
import { guardOf, holdsRecords, locksOf } from '../locks/stored-locks.ts';
import { type Caller } from '../rights/caller.ts';
import { Refused, refused } from '../rights/refused.ts';
import { type LibraryRow, type NotebookRow } from '../rights/rights.ts';
import { attachmentsOf, type Data, dataOf, DRAFT, versionOf, type VersionRow } from './version-rows.ts';

export interface Write {
  readonly act: 'keep' | 'save' | 'restore' | 'copy';
  /** The notebook that is written over or copied, with its library. A new one has neither. */
  readonly source?: NotebookRow;
  readonly library?: LibraryRow;
  readonly text: string;
  readonly data: Data;
}

/** Each way in which a text and its data depart from the rule. */
async function breaches({ store }: Caller, row: NotebookRow, text: string, data: Data): Promise<Diagnostic[]> {
  const { notebook, diagnostics } = parseNotebook(text, row.name);
  if (!notebook)
    return [error('locked', `${row.name} is locked, so it can be kept only as a notebook.`), ...diagnostics];
  const last = await versionOf(store, row);
  const saved = parseNotebook(last.text, row.name).notebook?.document;
  if (!saved) return [error('locked', `Only the owner can mend ${row.name}, since it is locked.`)];
  const [attached, locks] = [dataOf(await attachmentsOf(store, last)), locksOf(row)];
  const paths = Object.keys({ ...attached, ...data }).filter((path) => attached[path] !== data[path]);
  return located(notebook.source, [
    ...brokenLocks(notebook.document, locks),
    ...fixedChanges(saved, notebook.document, locks),
    ...paths.map((path) => error('locked', `The notebook is locked, so only its owner can change the data ${path}.`)),
  ]);
}

/** For what would take a notebook from under its locks, or put another in its place. */
export function guardOwnerOnly({ rights }: Caller, notebook: NotebookRow, verb: string): void {
  if (rights.isBoundBy(notebook))
    throw refused('forbidden', 'locked', `${notebook.name} is locked, so only ${notebook.owner} can ${verb} it.`);
}

/** Throws if the write may not be. It is called outside the store's write, which is refused if the locks have changed. */
export async function guardWrite(caller: Caller, { act, source, text, data }: Write): Promise<void> {
  if (!source) return;
  if (act === 'copy') guardOwnerOnly(caller, source, 'copy');
  if (source.locks === null) return;
  if (caller.rights.isBoundBy(source)) {
    const found = await breaches(caller, source, text, data);
    if (found.length) throw new Refused('forbidden', found);
    return;
  }
  const notebook = act === 'keep' ? undefined : parseNotebook(text, source.name).notebook;
  const broken = notebook ? located(notebook.source, brokenLocks(notebook.document, locksOf(source))) : [];
  const advised = broken.map((each) => ({ ...each, message: `${each.message} Or unlock it first.` }));
  if (advised.length) throw new Refused('conflict', advised);
}

/** Why the caller may not have a version or the draft, although they may have the notebook. */
export async function whyClosed(
  caller: Caller,
  notebook: NotebookRow,
  version: VersionRow,
  act: 'run' | 'read',
): Promise<string | undefined> {
  if (!caller.rights.isBoundBy(notebook)) return undefined;
  const { name, owner } = notebook;
  const parsed = act === 'read' ? parseNotebook(version.text, name).notebook : undefined;
  if (parsed && holdsRecords(parsed.document))
    return `${name} is locked and has records in its text, so only ${owner} can read it. You can run it.`;
  const last = await versionOf(caller.store, notebook);
  if (version.number === last.number) return undefined;
  const which = version.number === DRAFT ? 'The draft' : `Version ${version.number}`;
  if (notebook.execute_only) return `${name} is execute-only, so you can run only its last version, ${last.number}.`;
  const data = dataOf(await attachmentsOf(caller.store, version));
  if (!(await breaches(caller, notebook, version.text, data)).length) return undefined;
  return `${which} of ${name} differs in what is locked now, so only ${owner} can ${act} it.`;
}

export async function guardVersion(...asked: Parameters<typeof whyClosed>): Promise<void> {
  const why = await whyClosed(...asked);
  if (why) throw refused('forbidden', 'locked', why);
}

/** The `locks` that a copy starts with. */
export function locksOfCopy(_caller: Caller, source: NotebookRow): string | null {
  return source.locks;
}

/** Whether the caller may have the attached data whole. */
export function mayTakeData({ rights }: Caller, _library: LibraryRow, notebook: NotebookRow): boolean {
  return !rights.isBoundBy(notebook);
}

/** What the caller may see of a check of `text`, whose messages can quote the attached data. */
export function shownDiagnostics(
  caller: Caller,
  _library: LibraryRow,
  row: NotebookRow,
  diagnostics: readonly Diagnostic[],
  text = '',
): readonly Diagnostic[] {
  const guard = guardOf(caller, row);
  if (!guard) return diagnostics;
  const { notebook } = parseNotebook(text, `${row.name}.fanfold.yaml`);
  return diagnostics.map((each) => {
    const { severity, code } = each;
    return notebook
      ? guardedDiagnostic(notebook, guard, each)
      : { severity, code, message: `Only the owner of ${row.name} can see this ${severity}.` };
  });
}
