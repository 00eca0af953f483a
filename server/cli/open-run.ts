import { basename, dirname, resolve } from 'node:path';
import {
  type Change,
  type Diagnostic,
  error,
  FanfoldError,
  guardedRun,
  locating,
  nameKey,
  type Notebook,
} from '../../core/index.ts';
import { type NamedBytes, type Replacement } from '../../datasets/index.ts';
import { type ExitSettings } from '../exits/limits.ts';
import { openExits } from '../exits/open-exits.ts';
import { pathsFrom, readLocal } from '../files/read-file.ts';
import { environmentOf } from '../runs/environment.ts';
import { openNotebook } from '../runs/open-notebook.ts';
import { type Run } from '../runs/run-notebook.ts';
import { loadSite } from '../site/load-site.ts';
import type { StoreSettings } from '../store/open-store.ts';
import type { Written } from '../workers/messages.ts';
import { type Pairs, WrongCall } from './arguments.ts';
import { fileSpecOf } from './file-keys.ts';
import { printDiagnostics, showProgress } from './terminal.ts';

export interface RunFlags extends ExitSettings, StoreSettings {
  readonly library?: string;
  readonly notebookVersion?: number;
  readonly user?: string;
  readonly data?: string;
  readonly hooks?: string;
  readonly transaction?: string;
  readonly narrow?: string;
  readonly file?: Pairs;
  readonly set?: Pairs;
  readonly input?: Pairs;
  readonly change?: readonly Change[];
  readonly now?: number;
  readonly strict?: boolean;
  readonly site?: string;
}

export interface OpenRun extends Run {
  /** Every file that the run may read. */
  readonly paths: readonly string[];
  /** Tells the audit trail what came of a change. */
  readonly noteWritten?: (written: Written) => void;
}

export function isNotebook({ name, bytes }: NamedBytes): boolean {
  if (/\.[ct]sv$/i.test(name)) return false;
  return (
    /\.(ya?ml|zip|fanfold(\.json)?)$/i.test(name) ||
    /(^|[{,])\s*"?fanfold"?\s*:/m.test(new TextDecoder().decode(bytes.subarray(0, 4096)))
  );
}

/** A notebook that lists every field of a data file. It has no text of its own for a diagnostic to point into. */
function plainList(path: string, name: string, keys?: Pairs): Notebook {
  const document = {
    fanfold: 1 as const,
    title: basename(path),
    files: { [name]: fileSpecOf(path, keys) },
    transactions: [{ name, file: name }],
  };
  return { document, source: { name: path, text: '' } };
}

/** Opens a notebook, or a data file as a plain list. */
export async function openRun(path: string, flags: RunFlags): Promise<OpenRun> {
  const file = await readLocal(path);
  const replacements = new Map<string, Replacement>();
  const listName = isNotebook(file)
    ? undefined
    : nameKey(basename(path).replace(/(?<=.)\.[^.]*(\.gz)?$/i, '')) || 'DATA';
  if (listName) replacements.set(listName, file);
  else if (flags.set) throw new WrongCall(`--set is for a data file. Write the keys under files in ${path}.`);
  for (const [name, other] of flags.file ?? []) replacements.set(name, () => readLocal(other));
  const { notebook, readPath } = listName
    ? { notebook: plainList(path, listName, flags.set), readPath: pathsFrom('.') }
    : await openNotebook(file, pathsFrom(dirname(path)));
  const named = Object.values(notebook.document.files).flatMap((spec) =>
    [spec.path, spec.copybook, spec.ddm].flatMap((each) =>
      each ? [resolve(listName ? '.' : dirname(path), each)] : [],
    ),
  );
  return {
    ...(await locating(notebook, () => Promise.resolve(guardedRun(notebook, flags)))),
    sources: { readPath, replacements, exits: openExits(flags), site: await loadSite(flags.site) },
    inputs: Object.fromEntries(flags.input ?? []),
    changes: flags.change,
    environment: environmentOf('CLI', flags.now),
    onProgress: showProgress,
    paths: [path, ...named, ...(flags.file?.values() ?? []), ...(flags.site ? [flags.site] : [])],
  };
}

/** Prints warnings; under `--strict` they end the run before it writes anything. */
export function warn(warnings: readonly Diagnostic[], { strict }: RunFlags): void {
  if (strict && warnings.length)
    throw new FanfoldError([...warnings, error('strict', 'Nothing was written, since --strict allows no warning.')]);
  printDiagnostics(warnings);
}
