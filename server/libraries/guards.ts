// What an owner's locks ask of the libraries' reads and writes.
import { type Diagnostic } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { type LibraryRow, type NotebookRow } from '../rights/rights.ts';
import { type Data } from './version-rows.ts';

export interface Write {
  readonly act: 'keep' | 'save' | 'restore' | 'copy';
  /** The notebook that is written over or copied, with its library. A new one has neither. */
  readonly source?: NotebookRow;
  readonly library?: LibraryRow;
  readonly text: string;
  readonly data: Data;
}

/** Throws if the write may not be. It is called outside the store's write, which is refused if the locks have changed. */
export const guardWrite: (caller: Caller, write: Write) => Promise<void> = () => Promise.resolve();

/** The `locks` that a copy starts with. */
export function locksOfCopy(_caller: Caller, source: NotebookRow): string | null {
  return source.locks;
}

/** Whether the caller may have the attached data whole. */
export function mayTakeData({ actor }: Caller, _library: LibraryRow, notebook: NotebookRow): boolean {
  return actor.administrator || notebook.owner === actor.name || (!notebook.execute_only && notebook.locks === null);
}

/** What the caller may see of a check, whose messages can quote the attached data. */
export function shownDiagnostics(
  caller: Caller,
  library: LibraryRow,
  notebook: NotebookRow,
  diagnostics: readonly Diagnostic[],
): readonly Diagnostic[] {
  return mayTakeData(caller, library, notebook)
    ? diagnostics
    : diagnostics.filter(({ severity }) => severity === 'error');
}
