// hyparquet's own readers round decimals and make an array of each list, so only its decoders of pages are used.
import { type ColumnMetaData, type DataReader, type Encoding, type PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { compressors } from 'hyparquet-compressors';
import { ensure } from '../fields/damage.ts';
import { type Decoder } from '../fields/decoders.ts';
import { readRuns, skipRepeated } from './runs.ts';
import { type Leaf } from './schema.ts';
import { unzstd } from './zstd.ts';

/** A page's entries. Each is a value, or a null or an empty list at some level. */
export interface Page {
  readonly count: number;
  /** Missing where the schema allows only one level, or a column without lists has no nulls in the page. */
  readonly repetitions?: Int32Array;
  readonly definitions?: Int32Array;
  /** The cell of each value that is there. */
  readonly cells: Float64Array;
}

type CellAt = (index: number) => number;

/** A chunk's dictionary. An entry is NaN until it is first used, since it may hold values that no record has. */
interface Entries {
  readonly cells: Float64Array;
  readonly cellAt: CellAt;
}

// Snappy is left to hyparquet's own decoder, which checks its input.
const CODECS = {
  ...compressors,
  SNAPPY: undefined,
  ZSTD: unzstd,
};

const ENCODINGS = /^(PLAIN|RLE|DELTA_|BYTE_STREAM_SPLIT|ALP|BIT_PACKED)/;

/** What keeps a column from being read, if anything does. */
export function obstacle({ codec, encodings = [] }: ColumnMetaData): string | undefined {
  if (codec !== 'UNCOMPRESSED' && !(codec in CODECS)) return `is compressed with ${codec ?? 'an unknown codec'}`;
  return encodings.every((encoding) => ENCODINGS.test(encoding)) ? undefined : 'has an unknown encoding';
}

function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), offset: 0 };
}

function levels(reader: DataReader, most: number, count: number, length?: number): Int32Array | undefined {
  return most ? readRuns(reader, 32 - Math.clz32(most), count, length) : undefined;
}

/** A BigInt only where a double would not be exact. */
function int64At(view: DataView, at: number): number | bigint {
  const high = view.getInt32(at + 4, true);
  return Math.abs(high) < 2 ** 21 ? high * 2 ** 32 + view.getUint32(at, true) : view.getBigInt64(at, true);
}

function plainCells(bytes: Uint8Array, count: number, encoding: Encoding, leaf: Leaf, decoder: Decoder): CellAt {
  const { ofNumber, ofBytes } = decoder;
  const { element } = leaf;
  if (!count || !(ofNumber ?? ofBytes)) return () => NaN;
  const reader = readerOf(bytes);
  if (ofBytes && encoding === 'PLAIN') {
    const fixed = element.type === 'BYTE_ARRAY' ? undefined : element.type_length;
    ensure(count <= bytes.length);
    const [starts, gap] = [new Int32Array(count + 1), fixed === undefined ? 4 : 0];
    for (let i = 0; i < count; i++) {
      const end = starts[i] + gap + (fixed ?? reader.view.getUint32(starts[i], true));
      ensure(end > starts[i] && end <= bytes.length);
      starts[i + 1] = end;
    }
    return (i) => ofBytes(bytes, starts[i] + gap, starts[i + 1]);
  }
  if (ofNumber && encoding === 'RLE') {
    const flags = readRuns(reader, 1, count);
    return (i) => ofNumber(flags[i]);
  }
  if (encoding === 'PLAIN') {
    const bits = { BOOLEAN: 1, INT32: 32, FLOAT: 32, INT96: 96 }[String(element.type)] ?? 64;
    ensure(count * bits <= 8 * bytes.length);
    if (ofNumber && element.type === 'INT64') return (i) => ofNumber(int64At(reader.view, 8 * i));
  }
  // With no schema above it, the page is taken to have no levels.
  const [header, column] = [
    { num_values: count, encoding },
    { type: element.type, element, schemaPath: [] },
  ];
  const values = (readDataPage as (...parts: unknown[]) => { dataPage: ArrayLike<unknown> })(
    bytes,
    header,
    column,
  ).dataPage;
  if (ofNumber) return (i) => ofNumber(values[i] as number);
  return (i) => ofBytes?.(values[i] as Uint8Array, 0, (values[i] as Uint8Array).length) ?? NaN;
}

/** Returns where it met an entry that is not known yet. With no call in it, the loop stays compiled for every column. */
function copyKnown(codes: Int32Array, known: Float64Array, cells: Float64Array, first: number): number {
  for (let i = first; i < codes.length; i++) {
    const cell = codes[i] >>> 0 < known.length ? known[codes[i]] : NaN;
    if (cell !== cell) return i;
    cells[i] = cell;
  }
  return codes.length;
}

function lookUp(bytes: Uint8Array, { cells: known, cellAt }: Entries, cells: Float64Array): void {
  const { length } = cells;
  const codes =
    length && bytes[0] ? readRuns(readerOf(bytes.subarray(1)), bytes[0], length, 0) : new Int32Array(length);
  for (let i = 0; (i = copyKnown(codes, known, cells, i)) < length; i++) {
    ensure(codes[i] >= 0 && codes[i] < known.length);
    cells[i] = known[codes[i]] = cellAt(codes[i]);
  }
}

function decode(cellAt: CellAt, cells: Float64Array): void {
  for (let i = 0; i < cells.length; i++) cells[i] = cellAt(i);
}

function dictionary(bytes: Uint8Array, count: number, leaf: Leaf, decoder: Decoder): Entries {
  ensure(count <= 8 * bytes.length);
  return { cellAt: plainCells(bytes, count, 'PLAIN', leaf, decoder), cells: new Float64Array(count).fill(NaN) };
}

function countOf(definitions: Int32Array, defined: number): number {
  let count = 0;
  for (let i = 0; i < definitions.length; i++) {
    ensure(definitions[i] <= defined);
    if (definitions[i] === defined) count++;
  }
  return count;
}

/**
 * The data pages of one column in one row group. `onUnpack` is told each size before it is allocated, and `cellsFor`
 * gives the place for a page's cells.
 */
export function* pagesOf(
  bytes: Uint8Array,
  chunk: ColumnMetaData,
  leaf: Leaf,
  decoder: Decoder,
  onUnpack: (size: number) => void,
  cellsFor: (count: number) => Float64Array,
): Generator<Page> {
  const starts = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number).filter((start) => start > 0);
  const file = { ...readerOf(bytes), offset: Math.min(...starts) };
  let entries: Entries | undefined;
  for (let left = Number(chunk.num_values); left > 0;) {
    const header: PageHeader = parquetHeader(file);
    const { compressed_page_size: packedSize, uncompressed_page_size: size, data_page_header_v2: second } = header;
    ensure(packedSize >= 0 && size >= 0 && file.offset + packedSize <= bytes.length);
    onUnpack(size);
    const packed = bytes.subarray(file.offset, (file.offset += packedSize));
    const unpacked = (from: number): Uint8Array =>
      second?.is_compressed === false || size === from
        ? packed.subarray(from)
        : decompressPage(packed.subarray(from), size - from, chunk.codec, CODECS);
    if (header.dictionary_page_header)
      entries = dictionary(unpacked(0), header.dictionary_page_header.num_values, leaf, decoder);
    const { num_values: count, encoding } = second ?? header.data_page_header ?? {};
    if (count === undefined) continue;
    ensure(count >= 0 && count <= left && encoding);
    left -= count;
    const { definition_level_encoding: old, repetition_level_encoding: older } = header.data_page_header ?? {};
    ensure(!(leaf.defined && old === 'BIT_PACKED') && !(leaf.listed.length && older === 'BIT_PACKED'));

    // The second kind of page keeps its levels outside the compression.
    const [repeating, defining] = [second?.repetition_levels_byte_length, second?.definition_levels_byte_length];
    const start = second ? packed : unpacked(0);
    const reader = readerOf(start);
    const repetitions = levels(reader, leaf.listed.length, count, repeating);
    reader.offset = repeating ?? reader.offset;
    const isFull = !repetitions && leaf.defined > 0 && skipRepeated(reader, leaf.defined, count, defining);
    const definitions = isFull ? undefined : levels(reader, leaf.defined, count, defining);
    const data = second ? unpacked(Number(repeating) + Number(defining)) : start.subarray(reader.offset);
    const present = definitions ? countOf(definitions, leaf.defined) : count;
    const coded = encoding.endsWith('_DICTIONARY');
    ensure(entries ?? (!coded || !present));
    const cells = cellsFor(present);
    if (coded && entries) lookUp(data, entries, cells);
    else decode(plainCells(data, present, encoding, leaf, decoder), cells);
    yield { count, repetitions, definitions, cells };
  }
}
