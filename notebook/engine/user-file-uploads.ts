// Making a user file, and filling one from a data file. The data is read here, wherever the user file is kept.
import {
  type Applied,
  counted,
  type DataFile,
  type Delivery,
  type Diagnostic,
  error,
  FanfoldError,
  fault,
  formatName,
  grouped,
  kindOf,
  listed,
  named,
  type Receipt,
  type StoredField,
  vectorOf,
} from '../../core/index.ts';
import { deliveryOf, type DescribedField, openBytes, remembering, storedFields } from '../../datasets/index.ts';
import { type FileRef, type NewFile, type Upload } from '../user-files/shapes.ts';
import { pageDatabases } from './connections.ts';
import { FILES_AT } from './homes.ts';

const PROBLEMS_SHOWN = 8;
const CHOSEN = ['sheet', 'table'];

export interface Inspection {
  readonly count: number;
  readonly fields: readonly DescribedField[];
  /** The sheets or tables on offer, and the one that was read. */
  readonly choices: Readonly<Record<string, readonly string[]>>;
  readonly chosen: Readonly<Record<string, string | undefined>>;
  readonly warnings: readonly Diagnostic[];
}

export function problemsIn(
  problems: readonly { at?: number; record?: string; field?: string; code: string; message: string }[],
  count: number,
): FanfoldError {
  const shown = problems.slice(0, PROBLEMS_SHOWN).map(({ at = 0, record, field, code, message }) => {
    const where = record?.replace(/^r/, 'R') ?? `Record ${grouped(at + 1)}`;
    return error(code, `${where}${field ? `, ${field}` : ''}: ${message}`);
  });
  const more = count > shown.length ? [error('more', `And ${counted(count - shown.length, 'more problem')}.`)] : [];
  return new FanfoldError([...shown, ...more]);
}

function receiptIn(applied: Applied): Receipt {
  if (applied.outcome === 'done') return applied.receipt;
  if (applied.outcome === 'problems') throw problemsIn(applied.problems, applied.count);
  throw fault('conflict', 'Someone else is changing the file. Try again.');
}

async function opened(
  { file, keys }: Upload,
  formats: readonly Pick<StoredField, 'name' | 'format'>[] = [],
): Promise<DataFile> {
  const source = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  const fields = formats.length ? [...formats] : undefined;
  const alone = (path: string): Promise<never> =>
    Promise.reject(fault('missing-file', `It needs ${path}. Read it in a notebook, and give that a destination.`));
  return remembering(await openBytes(source, { ...keys, fields }, alone, pageDatabases(false)));
}

export async function inspect(upload: Upload): Promise<Inspection> {
  const file = await opened(upload);
  const offered = { ...file.choices, ...(file.tables && { table: file.tables.map(({ name }) => name) }) };
  const choices = Object.fromEntries(
    Object.entries(offered).filter(([key, all]) => CHOSEN.includes(key) && all.length > 1),
  );
  const chosen = Object.fromEntries(CHOSEN.map((key) => [key, upload.keys?.[key] ?? file.detected[key]?.toString()]));
  if (file.unchosen) return { count: 0, fields: [], choices, chosen, warnings: [] };
  const [{ layout, length }, { warnings }] = [await deliveryOf(file), await file.read(file.names)];
  const fields = layout.map((field) => ({ ...field, format: formatName(field.format) }));
  return { count: length, fields, choices, chosen, warnings: warnings.slice(0, PROBLEMS_SHOWN) };
}

/** The records of an upload in a layout, whose fields are the `columns` of what was `found` in it. */
async function fitted(upload: Upload, found: Delivery, layout: StoredField[], columns: number[]): Promise<Delivery> {
  const declared = layout
    .map(({ format }, i) => ({ name: found.layout[columns[i]].name, format }))
    .filter(({ format }, i) => formatName(format) !== formatName(found.layout[columns[i]].format));
  const read = declared.length ? await deliveryOf(await opened(upload, declared)) : found;
  const loose = layout.filter((_, i) => read.loose?.includes(read.layout[columns[i]].name)).map(({ name }) => name);
  return { layout, length: read.length, vectors: columns.map((at) => read.vectors[at]), loose };
}

export async function create({ home, name, description, fields, upload }: NewFile): Promise<FileRef> {
  const layout = storedFields(fields);
  const found = upload && (await deliveryOf(await opened(upload)));
  const columns = fields.map(({ from }) => found?.layout.findIndex((field) => field.name === from) ?? -1);
  const delivery =
    upload && found
      ? await fitted(upload, found, layout, columns)
      : { layout, length: 0, vectors: layout.map(({ format }) => vectorOf([], format)) };
  return { home, name: receiptIn(await FILES_AT[home].create(name, { ...delivery, description })).file };
}

/** The file keeps its layout. The upload's columns are found by their names. */
export async function load({ home, name }: FileRef, mode: 'append' | 'replace', upload: Upload): Promise<Receipt> {
  const own = storedFields((await FILES_AT[home].info(name)).fields);
  const found = await deliveryOf(await opened(upload));
  const columns = own.map((field) => found.layout.indexOf(named(field.name, found.layout, (each) => each.name)[0]));
  const lacking = own.filter((_, i) => columns[i] < 0).map((field) => `it lacks ${field.name}`);
  const further = found.layout.filter((_, at) => !columns.includes(at)).map((field) => `${name} has no ${field.name}`);
  if (lacking.length || further.length)
    throw fault('layout-changed', `${upload.file.name} has other columns: ${listed([...lacking, ...further], 'and')}.`);
  // On append, the file itself decides whether values of another size fit.
  const layout = own.map((field, i) => {
    const { format, name: column } = found.layout[columns[i]];
    const isAlike = kindOf(format) === kindOf(field.format) && found.loose?.includes(column);
    return mode === 'append' && isAlike ? { ...field, format } : field;
  });
  return receiptIn(await FILES_AT[home].write(name, mode, await fitted(upload, found, layout, columns), { log: true }));
}
