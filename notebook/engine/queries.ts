import {
  type DataFile,
  FanfoldError,
  hasQuery,
  named,
  type NotebookDocument,
  openQuery,
  queryName,
} from '../../core/index.ts';
import { describeFile, remembering } from '../../datasets/index.ts';
import { querySignals } from './connections.ts';
import type { Files } from './files.ts';
import type { FileOutcome } from './outcomes.ts';
import { Superseded } from './turns.ts';

const KEPT_RESULTS = 8;
const outcomes = new WeakMap<DataFile, FileOutcome>();

/** A database that runs a query only once, so that an edit of the worksheet does not ask it again. */
export function rememberingQueries(file: DataFile): DataFile {
  const { query: run } = file;
  if (!run) return file;
  const results = new Map<string, Promise<DataFile>>();
  let giveUp: (() => void) | undefined;
  const query: typeof run = (asked) => {
    const key = JSON.stringify(asked);
    let result = results.get(key);
    if (!result) {
      // Transactions run one after another, so a query still under way is of an older text.
      giveUp?.();
      const stopper = new AbortController();
      querySignals.set(asked, stopper.signal);
      const own = (giveUp = () => (stopper.abort(new Superseded()), results.delete(key)));
      result = run(asked)
        .then(remembering)
        .finally(() => void (giveUp === own && (giveUp = undefined)));
    }
    results.delete(key);
    results.set(key, result);
    for (const old of [...results.keys()].slice(0, -KEPT_RESULTS)) results.delete(old);
    return result;
  };
  return { ...file, query };
}

/** Describes the records of a query or a transaction, and lets the page look into them as into a file. */
export async function describeResult(files: Files, name: string, result: DataFile): Promise<FileOutcome> {
  const outcome = outcomes.get(result) ?? {
    key: crypto.getRandomValues(new Uint32Array(2)).join('-'),
    missing: false,
    description: await describeFile(result),
    diagnostics: [],
  };
  outcomes.set(result, outcome);
  files.results.set(name, result);
  return outcome;
}

/** What a transaction's `sql` gives. */
export async function describeQuery(
  document: NotebookDocument,
  index: number,
  files: Files,
  inputs: Readonly<Record<string, string>>,
): Promise<FileOutcome | undefined> {
  const spec = document.transactions[index];
  const name = named(spec.file, Object.keys(document.files), String).at(0);
  if (!hasQuery(spec) || name === undefined) return undefined;
  try {
    const result = await openQuery(await files.open(name, document.files[name]), spec, inputs);
    return await describeResult(files, queryName(spec.name), result);
  } catch (thrown) {
    // Planning has reported it.
    if (thrown instanceof FanfoldError) return undefined;
    throw thrown;
  }
}
