// A data file in any format, as the records of a user file.
import {
  type Applied,
  type DataFile,
  type Diagnostic,
  FanfoldError,
  fault,
  type FileSpec,
  named,
  readYaml,
  type Records,
  validate,
} from '../../../core/index.ts';
import {
  type CatalogSources,
  deliveryOf,
  type DescribedField,
  type NamedBytes,
  openBytes,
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

function isText({ format }: DescribedField): boolean {
  return format.startsWith('A');
}

/** What is text in the user file is read as text, though all of today's values may look like numbers or dates. */
async function opened({ file, spec, readPath }: Source, own: readonly DescribedField[]): Promise<DataFile> {
  const found = await openBytes(file, spec, readPath, databaseSources());
  if (found.unchosen) throw new FanfoldError(found.unchosen);
  const texts = found.names.filter((name) => named(name, own, (field) => field.name).some(isText));
  if (!texts.length || (spec.fields ?? spec.copybook ?? spec.ddm)) return found;
  const fields = texts.map((name) => ({ name, format: { type: 'A' as const } }));
  return openBytes(file, { ...spec, fields }, readPath, databaseSources());
}

/** Else one stray value would be told as a changed layout. */
function refuseStrayText({ fields }: Records, own: readonly DescribedField[], { name: file }: NamedBytes): void {
  for (const { name, textBecause } of fields) {
    const stored = named(name, own, (field) => field.name).at(0);
    if (textBecause && stored && !isText(stored))
      throw fault('bad-value', `${name} is ${stored.format} in the user file, which cannot hold ${textBecause}.`, {
        file,
      });
  }
}

export async function fill({ name, filling, asking }: Order, source: Source, access: Access): Promise<Filled> {
  const files = filesOf({ access });
  const own =
    filling.mode === 'create'
      ? []
      : await files.info(name).then(
          ({ fields }) => fields,
          (thrown: unknown) => (thrown instanceof FanfoldError ? [] : Promise.reject(thrown as Error)),
        );
  const [file, warnings] = [await opened(source, own), [] as Diagnostic[]];
  const read: DataFile['read'] = async (...request) => {
    const records = await file.read(...request);
    if (filling.mode === 'append') refuseStrayText(records, own, source.file);
    warnings.push(...records.warnings);
    return records;
  };
  const delivery = await deliveryOf({ ...file, read }, { empty: filling.records === false });
  // Where the user has declared no format, the data has set each size.
  const loose = own.length && !source.spec.fields ? delivery.layout.map((field) => field.name) : delivery.loose;
  const applying = applyingOf(asking, { name, filling, keys: { ...source.spec, path: undefined } }, source.file.bytes);
  return {
    ...(await deliverTo(files, name, filling.mode, marked({ ...delivery, loose }, filling), applying)),
    warnings,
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
