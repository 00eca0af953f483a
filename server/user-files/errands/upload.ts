// A data file in any format, as the records of a user file.
import {
  type Applied,
  type DataFile,
  type Diagnostic,
  FanfoldError,
  fault,
  type FieldSpec,
  type FileSpec,
  type Format,
  formatName,
  isDecimal,
  named,
  readYaml,
  type Records,
  type StoredField,
  validate,
} from '../../../core/index.ts';
import {
  type CatalogSources,
  deliveryOf,
  type NamedBytes,
  openBytes,
  storedFields,
  type UserFiles,
} from '../../../datasets/index.ts';
import { databaseSources } from '../../databases/connections.ts';
import type { Access } from '../../runs/access.ts';
import type { Means } from '../../workers/errands.ts';
import { badRequest, formParts } from '../../workers/form-parts.ts';
import { filesOf } from '../files-of.ts';
import { applyingOf, type Asking, type WriteMode } from '../outcome.ts';
import { marked, type Marking } from './create.ts';
import { deliverTo } from './write.ts';

export interface Filling extends Marking {
  readonly mode: WriteMode;
  /** False takes only the layout. */
  readonly records?: boolean;
}

interface Order {
  readonly name: string;
  readonly filling: Filling;
  readonly asking: Asking;
}

interface Source {
  readonly file: NamedBytes;
  readonly spec: FileSpec;
  readonly readPath: CatalogSources['readPath'];
}

type Filled = Applied & { readonly warnings: readonly Diagnostic[] };

const LAYOUT_PARTS = ['copybook', 'ddm'];

async function readAs({ file, spec, readPath }: Source, fields: readonly FieldSpec[]): Promise<DataFile> {
  const opened = await openBytes(
    file,
    fields.length ? { ...spec, fields: [...fields] } : spec,
    readPath,
    databaseSources(),
  );
  if (opened.unchosen) throw new FanfoldError(opened.unchosen);
  return opened;
}

function allOf(file: DataFile): Promise<Records> {
  return file.read(file.names.filter((name) => !file.descriptors?.includes(name)));
}

/**
 * What is text in the user file is read as text, though all of today's values may look like numbers or dates. For an
 * append, what is an exact number there is read as one, though a value has an exponent.
 */
async function recordsFor(own: readonly StoredField[], mode: WriteMode, source: Source): Promise<[DataFile, Records]> {
  const formatOf = (name: string): Format | undefined => named(name, own, (field) => field.name).at(0)?.format;
  const [found, { fields, copybook, ddm }] = [await readAs(source, []), source.spec];
  if (fields ?? copybook ?? ddm) return [found, await allOf(found)];
  const texts = found.names.flatMap((name): FieldSpec[] =>
    formatOf(name)?.type === 'A' ? [{ name, format: { type: 'A' } }] : [],
  );
  const file = texts.length ? await readAs(source, texts) : found;
  const records = await allOf(file);
  const exact = records.fields.flatMap(({ name, format: read, textBecause }): FieldSpec[] => {
    const format = formatOf(name);
    if (!format || format.type === 'A') return [];
    if (!textBecause) return mode === 'append' && read.type === 'F' && isDecimal(format) ? [{ name, format }] : [];
    // Else one stray value, or a row of units, would be told as a changed layout, or make text of a replaced field.
    const message = `${name} is ${formatName(format)} in the user file, which cannot hold ${textBecause}.`;
    throw fault('bad-value', message, { file: source.file.name });
  });
  return [file, exact.length ? await allOf(await readAs(source, [...texts, ...exact])) : records];
}

/** None if there is no such file yet. */
function layoutOf(files: UserFiles, name: string): Promise<StoredField[]> {
  return files.info(name).then(
    ({ fields }) => storedFields(fields),
    (thrown: unknown) => (thrown instanceof FanfoldError ? [] : Promise.reject(thrown as Error)),
  );
}

export async function fill({ name, filling, asking }: Order, source: Source, access: Access): Promise<Filled> {
  const files = filesOf({ access });
  const own = filling.mode === 'create' ? [] : await layoutOf(files, name);
  const [file, records] = await recordsFor(own, filling.mode, source);
  const read = (): Promise<Records> => Promise.resolve(records);
  const delivery = await deliveryOf({ ...file, read }, { empty: filling.records === false });
  // Where the user has declared no format, the data has set each size.
  const loose = own.length && !source.spec.fields ? delivery.layout.map((field) => field.name) : delivery.loose;
  const applying = applyingOf(asking, { name, filling, keys: { ...source.spec, path: undefined } }, source.file.bytes);
  return {
    ...(await deliverTo(files, name, filling.mode, marked({ ...delivery, loose }, filling), applying)),
    warnings: records.warnings,
  };
}

function specOf(set: string, given: readonly string[]): FileSpec {
  let keys: unknown;
  try {
    keys = JSON.parse(set);
  } catch {
    // It is refused below.
  }
  if (keys?.constructor !== Object) throw badRequest('set must be a JSON object, such as {"dates": "dmy"}.');
  const entry = { ...keys, ...Object.fromEntries(given.map((part) => [part, part])), path: 'file' };
  const { document, diagnostics } = validate(readYaml(JSON.stringify({ fanfold: 1, files: { DATA: entry } })).tree);
  if (!document) throw badRequest(`set: ${diagnostics.map(({ message }) => message).join(' ')}`);
  return document.files.DATA;
}

export async function upload(
  { fileName, set = '{}', contentType, ...order }: Order & { fileName?: string; set?: string; contentType: string },
  { body, access }: Means,
): Promise<Filled> {
  const takes = { has: (key: string) => key === 'file' || LAYOUT_PARTS.includes(key), words: 'file, copybook and ddm' };
  const parts = (await formParts(body, contentType, takes)) ?? new Map([['file', { name: 'upload', bytes: body }]]);
  const file = parts.get('file');
  if (!file?.bytes.length)
    throw badRequest('Send a data file as the body, or as the part named file of a multipart form.');
  const readPath: Source['readPath'] = (path) => {
    const part = parts.get(path);
    return part
      ? Promise.resolve(part)
      : Promise.reject(badRequest(`Send ${path} as the part copybook or ddm of a form.`));
  };
  const spec = specOf(
    set,
    LAYOUT_PARTS.filter((part) => parts.has(part)),
  );
  return fill(order, { file: { ...file, name: fileName ?? file.name }, spec, readPath }, access);
}
