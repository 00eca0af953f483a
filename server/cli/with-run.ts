import { named } from '../../core/index.ts';
import { type OutputFormat } from '../../layouts/index.ts';
import { WrongCall } from './arguments.ts';
import { type OpenRun, openRun, type RunFlags } from './open-run.ts';

/** What a command does with a run. `format` is that of a report. */
export interface Purpose {
  readonly command: 'run' | 'count' | 'check' | 'apply';
  readonly format?: OutputFormat;
}

function readsStore({ notebook, sources }: OpenRun): boolean {
  const replaced = [...(sources.replacements?.keys() ?? [])];
  const files = Object.entries(notebook.document.files);
  return files.some(
    ([name, { shared, userFile }]) => (shared ?? userFile) !== undefined && !named(name, replaced, String).length,
  );
}

function writesDestination({ notebook: { document }, transaction }: OpenRun, { command }: Purpose): boolean {
  const { transactions } = document;
  const chosen =
    transaction === undefined ? transactions.at(-1) : named(transaction, transactions, ({ name }) => name).at(0);
  return command !== 'check' && command !== 'count' && chosen?.destination?.userFile !== undefined;
}

/** Opens a file or a stored notebook for `work`. The store is opened, and its code loaded, only if the run needs it. */
export async function withRun<T>(
  name: string,
  flags: RunFlags,
  purpose: Purpose,
  work: (run: OpenRun) => Promise<T>,
): Promise<T> {
  if (flags.library === undefined && flags.notebookVersion !== undefined)
    throw new WrongCall('--notebook-version is for a stored notebook. Name its library with --library.');
  if (flags.library !== undefined && flags.set) throw new WrongCall('--set is for a data file, not a stored notebook.');
  const local = flags.library === undefined ? await openRun(name, flags) : undefined;
  const creates = local && flags.user === undefined && writesDestination(local, purpose);
  if (local && flags.user === undefined && !creates && !readsStore(local)) return work(local);
  return (await import('./store-run.ts')).withStoreRun({ name, flags, purpose, local, creates }, work);
}
