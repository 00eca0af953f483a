import { chainOf, formatName, nameKey, type NotebookDocument, type TransactionSpec } from '../../../core/index.ts';
import { type Outline } from '../shapes.ts';
import { type Data } from '../version-rows.ts';

const SOURCE_KEYS = ['path', 'shared', 'connection', 'table', 'description'];

type Transaction = Outline['transactions'][number];

/** What is stored beside a version's text, as its `outline`. */
export interface Summary {
  readonly title?: string;
  readonly note?: string;
  readonly transactions: readonly Transaction[];
  /** The names, paths, connections and tables of its files. Only those who may read it can search these. */
  readonly files: readonly string[];
  /** The files that had no data, and those whose data was in the server's data folder. */
  readonly needs: readonly string[];
  readonly fromFolder: readonly string[];
}

function inputsOf({ worksheet = [] }: TransactionSpec): Transaction['inputs'] {
  return worksheet.flatMap(({ field, input, define, heading, default: initial }) =>
    input && define
      ? { name: field, format: formatName(define), default: initial ?? null, heading: heading ?? null }
      : [],
  );
}

function transactionOf(document: NotebookDocument, index: number): Transaction {
  const { name, title, note, type, tabular, letter, maintenance, burst, destination } = document.transactions[index];
  const inputs = new Map<string, Transaction['inputs'][number]>();
  for (const input of [...chainOf(document, index), index].flatMap((at) => inputsOf(document.transactions[at]))) {
    const earlier = inputs.get(nameKey(input.name));
    // One value goes to all of that name, so it may be left out only if each has a default.
    inputs.set(nameKey(input.name), earlier?.default === null ? earlier : input);
  }
  return {
    name,
    title: title ?? null,
    note: note ?? null,
    type: type ?? (tabular ? 'tabular' : letter ? 'letter' : 'list'),
    maintenance,
    bursts: burst && true,
    sends: destination?.name,
    writes: destination?.userFile,
    inputs: [...inputs.values()],
  };
}

export function summaryOf(document: NotebookDocument, needs: readonly string[] = [], data: Data = {}): Summary {
  return {
    title: document.title,
    note: document.note,
    transactions: document.transactions.map((_, index) => transactionOf(document, index)),
    files: Object.entries(document.files).flatMap(([name, spec]) => [
      name,
      ...Object.entries(spec).flatMap(([key, value]) => (SOURCE_KEYS.includes(key) ? (value as string) : [])),
    ]),
    needs,
    fromFolder: Object.entries(document.files).flatMap(([name, { path }]) =>
      path === undefined || Object.hasOwn(data, path) || needs.includes(name) ? [] : name,
    ),
  };
}
