import { transactionRead } from '../chains/reads.ts';
import { type Catalog, type DataFile, type Progress } from '../columns/catalog.ts';
import { type Narrowing } from '../columns/database.ts';
import { columnAt } from '../columns/store.ts';
import { withDescriptors } from '../descriptors/with-descriptors.ts';
import { type Diagnostic, error, FanfoldError, type Path } from '../diagnostics/diagnostic.ts';
import { advice, nearest } from '../diagnostics/wording.ts';
import { type NotebookDocument, type TransactionSpec } from '../document/schema.ts';
import { named } from '../language/names.ts';
import { type ChangeableFile } from '../maintenance/changeable.ts';
import { openForChange } from '../maintenance/open.ts';
import { changeKindOf } from '../maintenance/plan.ts';
import { type FileSlot, type PlannedFile } from './plan.ts';
import { type GivenInputs, hasQuery, openQuery, queryName } from './query.ts';
import { type Entry, type Scope } from './scope.ts';

export interface OpenFile {
  readonly name: string;
  readonly names: readonly string[];
  readonly data: DataFile;
  /** What messages call its records, if they are not the file's own. */
  readonly label?: string;
  /** The primary file of a maintenance transaction has it. */
  readonly changeable?: ChangeableFile;
}

/** A catalog that also has the results of the transactions that are read. One that has failed has none. */
export interface ChainCatalog extends Catalog {
  readonly transaction?: (name: string) => DataFile | undefined;
}

/** The link, if any, then the lookups. The file of the join at position i is file i + 1. */
export function joinSpecs(
  spec: TransactionSpec,
  path: Path,
): { step: 'link' | 'lookup'; file: string; from: string; to: string; many: boolean; required: boolean; path: Path }[] {
  const link = spec.link && {
    step: 'link' as const,
    ...spec.link,
    many: true,
    required: true,
    path: [...path, 'link'],
  };
  const lookups = (spec.lookups ?? []).map(({ many = false, required = false, ...lookup }, i) => {
    return { step: 'lookup' as const, ...lookup, many, required, path: [...path, 'lookups', i] };
  });
  return link ? [link, ...lookups] : lookups;
}

/** A reader knows nothing of the notebook, so what it says without a place is said of the file's entry. */
function aboutFile(name: string, diagnostics: readonly Diagnostic[], transaction?: Path): Diagnostic[] {
  const base = ({ path }: Diagnostic): Path =>
    ((path?.[0] === 'sql' || path?.[0] === 'file') && transaction) || ['files', name];
  return diagnostics.map((each) => ({ ...each, path: [...base(each), ...(each.path ?? [])] }));
}

async function attempt<T>(
  name: string,
  diagnostics: Diagnostic[],
  work: () => Promise<T>,
  transaction?: Path,
): Promise<T | undefined> {
  try {
    return await work();
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    diagnostics.push(...aboutFile(name, thrown.diagnostics, transaction));
    return undefined;
  }
}

/** Opens the transaction's files, in the order they are joined; undefined if any cannot be. */
export async function openFiles(
  document: NotebookDocument,
  index: number,
  catalog: ChainCatalog,
  diagnostics: Diagnostic[],
  inputs?: GivenInputs,
): Promise<OpenFile[] | undefined> {
  const [spec, path] = [document.transactions[index], ['transactions', index]];
  const wanted = [{ file: spec.file, path }, ...joinSpecs(spec, path)];
  const known = Object.keys(document.files);
  const opened: OpenFile[] = [];
  for (const [position, { file, path }] of wanted.entries()) {
    const read = transactionRead(document, file);
    const name = read === undefined ? named(file, known, String).at(0) : document.transactions[read].name;
    const place = { path: [...path, 'file'] };
    if (name === undefined) {
      const others = document.transactions.flatMap((each) => (each === spec ? [] : each.name));
      const choices = [...new Set([...known, ...others])];
      const fix = nearest(file, choices);
      const message = `There is no file ${file} under files${others.length ? ', and no transaction of that name' : ''}.`;
      diagnostics.push(error('unknown-file', message + advice(fix, choices), { ...place, fix }));
    } else if (opened.some((each) => each.name === name)) {
      const way =
        read === undefined ? 'List it under files again with another name' : 'Read it through a second transaction';
      const message = `${name} is already in this transaction. ${way}, so that its fields can be told apart.`;
      diagnostics.push(error('duplicate-name', message, place));
    } else {
      const label = position === 0 && hasQuery(spec) ? queryName(spec.name) : undefined;
      const own = read === undefined ? document.files[name] : undefined;
      const open = async (): Promise<Pick<OpenFile, 'data' | 'changeable'> | undefined> => {
        const file = own ? await catalog.open(name, own) : catalog.transaction?.(name);
        if (!file) return undefined;
        if (label) return { data: await openQuery(file, spec, inputs) };
        if (file.unchosen) throw new FanfoldError(file.unchosen);
        const kind = position === 0 && spec.maintenance && changeKindOf(spec.maintenance);
        const { data, changeable } = kind ? await openForChange(name, file, own, kind) : { data: file };
        return { data: own ? withDescriptors(data, own, catalog.exits, name) : data, changeable };
      };
      const found = await attempt(name, diagnostics, open, path);
      if (found) opened.push({ ...found, name, names: found.data.names, label });
    }
  }
  return opened.length === wanted.length ? opened : undefined;
}

/** Reads the columns of the `used` entries, and makes a slot of each. */
export async function readFiles(
  files: readonly OpenFile[],
  scope: Scope,
  used: ReadonlySet<Entry>,
  diagnostics: Diagnostic[],
  onProgress?: (progress: Progress) => void,
  narrowing?: Narrowing,
): Promise<{ files: PlannedFile[]; slots: Map<Entry, FileSlot> } | undefined> {
  const planned: PlannedFile[] = [];
  const slots = new Map<Entry, FileSlot>();
  for (const [index, { name, data, label = name }] of files.entries()) {
    const entries = scope.entries.filter((entry) => entry.file === index && used.has(entry));
    const report = (share: number): void => onProgress?.({ step: 'reading', subject: name, share });
    const records = await attempt(name, diagnostics, () =>
      data.read(
        entries.map((entry) => entry.name),
        report,
        index ? undefined : narrowing,
      ),
    );
    if (!records) continue;
    diagnostics.push(...aboutFile(name, records.warnings));
    const file = { name: label, index, length: records.table.numRows, numbers: records.numbers };
    planned.push(file);
    entries.forEach((entry, i) =>
      slots.set(entry, { ...records.fields[i], source: 'file', file, column: columnAt(records.table, i) }),
    );
  }
  return planned.length === files.length ? { files: planned, slots } : undefined;
}
