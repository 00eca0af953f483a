import { type SchemaElement, type SchemaTree } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import * as decoders from '../fields/decoders.ts';
import { inOneMoreList, MAX_NESTING, type Step, tooDeep } from '../fields/nesting.ts';

/** One of the file's stored columns. */
export interface Leaf {
  readonly path: readonly Step[];
  readonly element: SchemaElement;
  /** Its position in each row group. */
  readonly column: number;
  /** The definition level of a value that is there. */
  readonly defined: number;
  /** For each list around it, the definition level from which that list has an item. */
  readonly listed: readonly number[];
  /** Set for a part of a type that is stored as several columns, and not read. */
  readonly unread?: string;
}

const annotation = ({ logical_type, converted_type }: SchemaElement): string | undefined =>
  logical_type?.type ?? converted_type;

/** The format wraps the items of lists and maps in levels whose names mean nothing. */
export function leavesOf(root: SchemaTree, file: string): Leaf[] {
  let column = 0;
  const walk = (
    node: SchemaTree,
    above: Pick<Leaf, 'path' | 'defined' | 'listed'>,
    wrapper?: SchemaElement,
  ): Leaf[] => {
    const { element, children } = node;
    const repeats = element.repetition_type === 'REPEATED';
    const named = wrapper ? above.path : [...above.path, { name: element.name, lists: 0 }];
    const defined = above.defined + (element.repetition_type === 'REQUIRED' ? 0 : 1);
    const own = repeats
      ? { path: inOneMoreList(named), defined, listed: [...above.listed, defined] }
      : { path: named, defined, listed: above.listed };
    if (own.path.length + own.listed.length > MAX_NESTING) throw tooDeep({ file });
    if (!children.length) return element.type ? [{ ...own, element, column: column++ }] : [];
    const wrapsList =
      /^(LIST|MAP)/.test(annotation(element) ?? '') && children[0].element.repetition_type === 'REPEATED';
    // Older writers repeat the item itself, and mark that by its name.
    const wrapsItem =
      repeats &&
      wrapper &&
      annotation(wrapper) === 'LIST' &&
      ![`${wrapper.name}_tuple`, 'array'].includes(element.name);
    const wraps =
      children.length === 1 && (wrapsList || (wrapsItem && children[0].element.repetition_type !== 'REPEATED'));
    const leaves = children.flatMap((child) => walk(child, own, wraps ? element : undefined));
    if (annotation(element) !== 'VARIANT') return leaves;
    return leaves.slice(0, 1).map((leaf) => ({ ...leaf, path: own.path, unread: 'VARIANT' }));
  };
  return root.children.flatMap((child) => walk(child, { path: [], defined: 0, listed: [] }));
}

const PLACES = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const JULIAN_1970 = 2_440_588n;

/** A decimal that is stored as bytes, the highest first. */
function bigEndian({ ofNumber, finish }: decoders.NumberDecoder): decoders.Decoder {
  const ofBytes = (bytes: Uint8Array, from: number, to: number): number => {
    let near = from < to && bytes[from] > 127 ? -1 : 0;
    let at = from;
    for (; at < to && Math.abs(near) < 2 ** 44; at++) near = near * 256 + bytes[at];
    if (at === to) return ofNumber(near);
    let wide = BigInt(near);
    for (; at < to; at++) wide = (wide << 8n) + BigInt(bytes[at]);
    return ofNumber(wide);
  };
  return { ofBytes, finish };
}

function through(
  { ofNumber, finish }: decoders.NumberDecoder,
  change: (value: number | bigint) => number | bigint,
): decoders.Decoder {
  return { ofNumber: (value) => ofNumber(change(value)), finish };
}

function integerOf({
  type,
  logical_type: logical,
  converted_type: converted = undefined,
}: SchemaElement): decoders.Decoder {
  const stored = type === 'INT64' ? 64 : 32;
  const [bits, signed] =
    logical?.type === 'INTEGER'
      ? [logical.bitWidth, logical.isSigned]
      : [Number(/\d+/.exec(converted ?? '')?.[0] ?? stored), !converted?.startsWith('U')];
  const decoder = decoders.integerDecoder([8, 16].includes(bits) ? bits : stored, signed);
  if (signed) return decoder;
  return through(decoder, (value) => (value < 0 ? BigInt.asUintN(stored, BigInt(value)) : value));
}

function knownDecoder(element: SchemaElement): decoders.Decoder | undefined {
  const { type, logical_type: logical } = element;
  const kind = annotation(element) ?? '';
  const isBytes = type === 'BYTE_ARRAY' || type === 'FIXED_LEN_BYTE_ARRAY';
  if (kind === 'NULL') return decoders.emptyDecoder();
  if (kind === 'DECIMAL') {
    const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    const decoder = decoders.decimalDecoder(precision, scale);
    return decoder && isBytes ? bigEndian(decoder) : decoder;
  }
  if (type === 'BOOLEAN') return decoders.booleanDecoder();
  if (type === 'FLOAT' || type === 'DOUBLE') return decoders.floatDecoder(type === 'FLOAT' ? 4 : 8);
  if (type === 'INT96') {
    const nanos = (value: bigint): bigint =>
      ((value >> 64n) - JULIAN_1970) * 86_400n * 10n ** 9n + BigInt.asUintN(64, value);
    return through(decoders.timeDecoder(9, true), (value) => nanos(BigInt(value)));
  }
  if (!isBytes) {
    const unit = logical && 'unit' in logical ? logical.unit : kind.endsWith('MILLIS') ? 'MILLIS' : 'MICROS';
    if (kind.startsWith('TIME')) return decoders.timeDecoder(PLACES[unit], kind.startsWith('TIMESTAMP'));
    return kind === 'DATE' ? decoders.dateDecoder() : /^(U?INT|$)/.test(kind) ? integerOf(element) : undefined;
  }
  if (['STRING', 'UTF8', 'ENUM', 'JSON'].includes(kind)) return decoders.textDecoder();
  if (kind === 'UUID') return decoders.uuidDecoder();
  if (kind === 'FLOAT16') {
    const { ofNumber, finish } = decoders.floatDecoder(4);
    return { ofBytes: (bytes, from, to) => ofNumber(parseFloat16(bytes.subarray(from, to)) ?? NaN), finish };
  }
  return kind ? undefined : decoders.binaryDecoder(type === 'BYTE_ARRAY' ? undefined : element.type_length);
}

export function decoderOf({ element, unread }: Leaf): decoders.Decoder {
  const decoder = unread ? undefined : knownDecoder(element);
  return decoder ?? decoders.emptyDecoder(`the Parquet type ${unread ?? annotation(element)}`);
}
