// A table of texts from a file and to a file, by the readers and writers of reports.
import {
  type Diagnostic,
  FanfoldError,
  fault,
  type FileSpec,
  grouped,
  validate,
  valueAt,
  valueText,
  columnAt,
  gather,
} from '../../core/index.ts';
import { openBytes } from '../../datasets/index.ts';
import { environmentOf } from '../runs/environment.ts';
import { notebookOf, renderingOf, resultOf } from '../runs/run-notebook.ts';

/** All are added in one write, for which other writers wait. */
const MAX_RECORDS = 10_000;

export interface TextTable {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface TableFile {
  readonly name: string;
  /** As a notebook has them for a file, such as `sheet`. */
  readonly keys: Readonly<Record<string, string>>;
}

function specOf(keys: TableFile['keys'], columns: readonly string[] = []): FileSpec {
  // Declared, so that the name 007 stays as it is.
  const fields = columns.map((name) => ({ name, format: 'A' }));
  const { document, diagnostics } = validate({ fanfold: '1', files: { USERS: { ...keys, path: 'users', fields } } });
  if (!document) throw new FanfoldError(diagnostics);
  return document.files.USERS;
}

function noOtherFile(): Promise<never> {
  return Promise.reject(fault('unreadable-file', 'A table of users cannot name another file.'));
}

export async function readTable(
  { name, keys }: TableFile,
  { body: bytes }: { readonly body: Uint8Array },
): Promise<TextTable & { warnings: readonly Diagnostic[] }> {
  const found = await openBytes({ name, bytes }, specOf(keys), noOtherFile);
  if (found.unchosen) throw new FanfoldError(found.unchosen);
  const file = await openBytes({ name, bytes }, specOf(keys, found.names), noOtherFile);
  const { table, fields, warnings } = await file.read(file.names);
  if (table.numRows > MAX_RECORDS)
    throw fault('limit', `The file has more than the limit of ${grouped(MAX_RECORDS)} users. Import it in parts.`);
  const nested = fields.find(({ dimensions }) => dimensions);
  if (nested) throw fault('bad-value', `${nested.name} holds lists. Write each as one text, with commas.`);
  const texts = fields.map(({ format }, column) => {
    const vector = gather(columnAt(table, column));
    return (row: number) => valueText(valueAt(vector, row, format), format);
  });
  const rows = Array.from({ length: table.numRows }, (_, row) => texts.map((text) => text(row)));
  return { columns: file.names, rows, warnings };
}

export async function writeTable({
  format,
  columns,
  rows,
}: TextTable & { format: 'csv' | 'xlsx' }): Promise<ReadableStream<Uint8Array>> {
  const line = (cells: readonly string[]): string =>
    `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\n`;
  const fields = columns.map((name) => ({ name, format: 'A' }));
  const USERS = {
    csv: [columns, ...rows].map(line).join(''),
    delimiter: ',',
    header: true,
    skip: 0,
    footer: 0,
    fields,
  };
  const document = { fanfold: 1, files: { USERS }, transactions: [{ name: 'USERS', file: 'USERS' }] };
  const notebook = notebookOf(JSON.stringify(document), 'users');
  const result = await resultOf({
    notebook,
    sources: { readPath: noOtherFile },
    environment: environmentOf('SERVER', undefined),
  });
  return (await renderingOf(notebook, result, { format })).body;
}
