import {
  type DataFile,
  type Diagnostic,
  fault,
  type FileSpec,
  grouped,
  MAX_RECORD_BYTES,
  MAX_WORK_FIELDS,
  type Records,
} from '../../core/index.ts';
import type { CatalogSources, NamedBytes } from '../catalog.ts';
import { fileGroups } from '../fields/nesting.ts';
import { recordsOf } from '../fields/records.ts';
import { openBytes } from '../open-bytes.ts';
import { charsetOf } from './charset.ts';
import { readCopybook } from './copybook/read-copybook.ts';
import { readDdm } from './ddm/read-ddm.ts';
import { withDictionary } from './ddm/with-dictionary.ts';
import { amend, declaredLayout, nameDistinctly } from './declared-layout.ts';
import { readColumn } from './decode/column.ts';
import { conventionsOf, statedConventions } from './decode/conventions.ts';
import { type Headed, readHeaderRecords } from './header-records.ts';
import { isVariable, type Layout, type Leaf, leavesOf, sizeOf } from './layout.ts';
import { type Reading } from './reading.ts';
import { chooseRecords } from './records/choose-records.ts';
import { placer } from './records/places.ts';
import { checkedChain, structured } from './records/structure.ts';
import { headerFamily, type WorkKind } from './signs.ts';

type ReadPath = CatalogSources['readPath'];

const ADVICE =
  'Describe them in a notebook: with copybook (a COBOL copybook), with ddm (a Natural DDM), or with work: true and fields.';

function dataFile(
  reading: Reading,
  leaves: readonly Leaf[],
  detected: DataFile['detected'],
  warnings: readonly Diagnostic[],
): DataFile {
  const byName = new Map(leaves.map((leaf) => [leaf.item.name, leaf]));
  const read = (names: readonly string[], onProgress?: (share: number) => void): Records => {
    const wanted = names.flatMap((name) => byName.get(name) ?? []);
    const place = placer(reading, wanted);
    const columns = wanted.map((leaf, i) => (onProgress?.(i / wanted.length), readColumn(reading, leaf, place(leaf))));
    return recordsOf(names, columns, reading.records.starts.length, new Map(), [
      ...reading.layout.warnings,
      ...warnings,
    ]);
  };
  const { alternatives, derived } = reading.layout;
  return {
    names: [...byName.keys()],
    groups: fileGroups(leaves.map(({ item: { name }, groups }) => ({ name, groups }))),
    derived,
    detected,
    choices: alternatives && { redefines: alternatives.all },
    read: (names, onProgress) => new Promise((resolve) => resolve(read(names, onProgress))),
  };
}

/** A reading that has no records yet. */
function startReading(
  { name: file, bytes }: NamedBytes,
  spec: FileSpec,
  layout: Layout,
  charset = charsetOf(spec.encoding, bytes),
): Reading {
  const records = { starts: new Int32Array(), ends: new Int32Array() };
  return { file, bytes, spec, layout, charset, records, conventions: statedConventions(leavesOf(layout.root), spec) };
}

/** A copybook or DDM by itself is a file with its fields and no records. */
function openLayout(type: 'copybook' | 'ddm', source: NamedBytes): DataFile {
  const layout = type === 'ddm' ? readDdm(source) : readCopybook(source, {}, true);
  nameDistinctly(layout);
  const leaves = leavesOf(layout.root);
  const isFixed = !isVariable(layout.root) && leaves.every(({ item }) => item.bytes);
  const detected = { type, ...(isFixed && { recordLength: sizeOf(layout.root) }) };
  return dataFile(startReading(source, {}, layout), leaves, detected, []);
}

/** The bytes between the skips. Text in UTF-16 becomes UTF-8, and a byte-order mark goes. */
function recordBytes({ name: file, bytes }: NamedBytes, spec: FileSpec): { bytes: Uint8Array; encoding?: string } {
  const { skipStart = 0, skipEnd = 0, encoding } = spec;
  if (skipStart + skipEnd > bytes.length)
    throw fault(
      'bad-value',
      `The file has only ${grouped(bytes.length)} bytes, fewer than skipStart and skipEnd pass over.`,
      { file },
    );
  const own = bytes.subarray(skipStart, bytes.length - skipEnd);
  if (own[0] === 0xef && own[1] === 0xbb && own[2] === 0xbf) return { bytes: own.subarray(3), encoding: 'utf-8' };
  const marked =
    own[0] === 0xff && own[1] === 0xfe && own[2] && !own[3]
      ? 'utf-16le'
      : own[0] === 0xfe && own[1] === 0xff && !own[2] && own[3]
        ? 'utf-16be'
        : '';
  const wide = encoding ?? marked;
  if (!/^utf-?16/i.test(wide)) return { bytes: own, encoding };
  const text = new TextDecoder(/be$/i.test(wide) ? 'utf-16be' : 'utf-16le').decode(own);
  return { bytes: new TextEncoder().encode(text), encoding: 'utf-8' };
}

async function layoutOf(spec: FileSpec, file: string, readPath: ReadPath, headed?: Headed): Promise<Layout> {
  if (spec.copybook !== undefined && spec.ddm !== undefined)
    throw fault('bad-value', 'The file has both a copybook and a DDM; keep one.', { path: ['ddm'] });
  if (spec.redefines && spec.copybook === undefined)
    throw fault('bad-value', 'Only a copybook has alternatives for redefines to choose.', { path: ['redefines'] });
  const given =
    spec.copybook !== undefined
      ? readCopybook(await readPath(spec.copybook), spec)
      : spec.ddm !== undefined
        ? readDdm(await readPath(spec.ddm))
        : headed?.layout;
  if (!given && !spec.fields?.length)
    throw fault('no-layout', `Nothing describes the file's fixed records. ${ADVICE}`, { file });
  const layout = given ?? declaredLayout(spec);
  nameDistinctly(layout);
  if (given) amend(layout, spec);
  return layout;
}

function checkLimits({ root }: Layout, leaves: readonly Leaf[], { recordLength }: FileSpec, file: string): void {
  if (!leaves.length) throw fault('bad-layout', 'The layout has no field.', { file });
  if (leaves.length > MAX_WORK_FIELDS)
    throw fault('limit', `The layout has more than the limit of ${grouped(MAX_WORK_FIELDS)} fields.`, { file });
  if (sizeOf(root) > MAX_RECORD_BYTES && !isVariable(root))
    throw fault('limit', "The layout's records are longer than the limit of 16 MiB.", { file });
  const open = leaves.find(({ item }) => !item.bytes);
  if (open) throw fault('bad-layout', `The DDM gives ${open.item.name} no length. Give it bytes in fields.`, { file });
  const beyond = leaves.find(({ item, offset = 0 }) => offset + item.bytes > (recordLength ?? Infinity));
  if (beyond)
    throw fault('bad-layout', `${beyond.item.name} lies beyond the recordLength of ${recordLength}.`, {
      path: ['recordLength'],
    });
}

async function openRecords(source: NamedBytes, given: FileSpec, readPath: ReadPath): Promise<DataFile> {
  const { name: file } = source;
  const { bytes, encoding } = recordBytes(source, given);
  const family = given.header === false ? undefined : headerFamily(bytes);
  if (given.header && !family)
    throw fault(
      'bad-data',
      'The file does not start with header records. To pass over a line of names, set skip to 1.',
      { path: ['header'] },
    );
  const headed = family && readHeaderRecords(bytes, file, family === 'ebcdic', { ...given, encoding });
  const spec = {
    records: headed?.records,
    recordLength: headed?.length,
    ...given,
    encoding,
    header: headed !== undefined,
  };
  const layout = await layoutOf(spec, file, readPath, headed);
  const leaves = leavesOf(layout.root);
  checkLimits(layout, leaves, spec, file);
  const start = startReading({ name: file, bytes }, spec, layout, headed?.charset);
  const all = headed?.chain ? checkedChain(start, headed.chain) : structured(start, headed?.start ?? 0);
  const { records, warnings } = chooseRecords(all, leaves);
  const conventions = conventionsOf({ ...all, records }, leaves);
  const detected = {
    type: 'work',
    encoding: start.charset.name,
    records: all.structure,
    ...(all.length && { recordLength: all.length }),
    ...(headed && { header: true }),
    ...(layout.alternatives && { redefines: layout.alternatives.read.join(', ') }),
    ...conventions.detected,
  };
  return dataFile({ ...all, records, conventions }, leaves, detected, [...warnings, ...conventions.warnings]);
}

export async function openWork(
  kind: WorkKind,
  source: NamedBytes,
  spec: FileSpec,
  readPath: ReadPath,
): Promise<DataFile> {
  switch (kind) {
    case 'records':
      return openRecords(source, spec, readPath);
    case 'dictionary':
      return withDictionary(readDdm(await readPath(spec.ddm ?? '')), spec, (plain) =>
        openBytes(source, plain, readPath),
      );
    case 'undescribed':
      throw fault('no-layout', `The file looks like mainframe records in EBCDIC. ${ADVICE}`, { file: source.name });
    default:
      return openLayout(kind, source);
  }
}
