// Some values of one field, as bytes. docs/user-file-format.md has the layout.
import {
  doubles,
  type FanfoldError,
  fault,
  integers,
  type TextVector,
  type Vector,
  vectorOf,
} from '../../core/index.ts';
import { checksum } from '../bundle/checksums.ts';
import { TextCoder } from '../fields/text-coder.ts';

const HEADER = 24;
export const INTEGERS = 1;
const [FLOATS, TEXTS, WIDE] = [2, 3, 4];
const CODES = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array } as const;
type Width = keyof typeof CODES;
type Bytes = Uint8Array<ArrayBuffer>;

export function damaged(): FanfoldError {
  return fault('damaged-file', 'The records are damaged or incomplete, and cannot be read. Use another copy of them.');
}

function widthFor(most: number): Width {
  return most < 2 ** 8 ? 1 : most < 2 ** 16 ? 2 : 4;
}

function endsAt(length: number, width: number): number {
  return HEADER + 4 * Math.ceil((length * width) / 4);
}

function headed(size: number, kind: number, width: number, length: number, texts = 0, base = 0): Bytes {
  const block = new Uint8Array(size);
  block.set([kind, width], 4);
  new Uint32Array(block.buffer, 8, 2).set([length, texts]);
  new Float64Array(block.buffer, 16, 1)[0] = base;
  return block;
}

function numberBlock(values: Float64Array): Bytes {
  const { length } = values;
  let [least, most, isWhole] = [Infinity, -Infinity, true];
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (value < least) least = value;
    if (value > most) most = value;
    if (value === value && !Number.isSafeInteger(value)) isWhole = false;
  }
  const base = least <= most ? least - 1 : 0;
  if (!isWhole || most - base >= 2 ** 32) {
    const block = headed(HEADER + 8 * length, FLOATS, 8, length);
    const floats = new Float64Array(block.buffer, HEADER);
    for (let i = 0; i < length; i++) floats[i] = values[i] + 0;
    return block;
  }
  const width = widthFor(most - base);
  const block = headed(endsAt(length, width), INTEGERS, width, length, 0, base);
  const codes = new CODES[width](block.buffer, HEADER, length);
  // An integer array takes NaN as 0, which is the code for empty.
  for (let i = 0; i < length; i++) codes[i] = values[i] - base;
  return block;
}

function textBlock({ values, dictionary }: TextVector, kind: number): Bytes {
  const { bytes, offsets } = dictionary.packed;
  const [own, used] = [new Int32Array(dictionary.size), [] as number[]];
  let size = 0;
  for (let i = 0; i < values.length; i++) {
    const code = values[i];
    if (!code || own[code]) continue;
    own[code] = used.push(code);
    size += offsets[code + 1] - offsets[code];
  }
  const width = widthFor(used.length);
  const start = endsAt(values.length, width) + 4 * used.length;
  const block = headed(start + size, kind, width, values.length, used.length);
  const codes = new CODES[width](block.buffer, HEADER, values.length);
  for (let i = 0; i < values.length; i++) codes[i] = own[values[i]];
  const ends = new Uint32Array(block.buffer, endsAt(values.length, width), used.length);
  for (let i = 0, end = 0; i < used.length; i++) {
    for (let at = offsets[used[i]]; at < offsets[used[i] + 1]; at++) block[start + end++] = bytes[at];
    ends[i] = end;
  }
  return block;
}

export function textVector(texts: readonly (string | null)[]): TextVector {
  return vectorOf(texts, { type: 'A' }) as TextVector;
}

export function encodeBlock(vector: Vector): Uint8Array {
  const block =
    vector.kind === 'double'
      ? numberBlock(vector.values)
      : vector.kind === 'text'
        ? textBlock(vector, TEXTS)
        : textBlock(textVector(vector.values.map((value) => (value === null ? null : String(value)))), WIDE);
  new Uint32Array(block.buffer, 0, 1)[0] = checksum(block.subarray(4));
  return block;
}

export interface Opened {
  readonly kind: number;
  readonly base: number;
  readonly codes: Uint8Array | Uint16Array | Uint32Array | Float64Array;
  readonly ends: Uint32Array;
  readonly texts: Uint8Array;
}

export function opened(given: Uint8Array): Opened {
  if (given.length < HEADER) throw damaged();
  const block = (given.byteOffset % 8 ? new Uint8Array(given) : given) as Bytes;
  const { buffer, byteOffset, 4: kind, 5: width } = block;
  const [sum, , length, count] = new Uint32Array(buffer, byteOffset, 4);
  const Codes = kind === FLOATS ? Float64Array : CODES[width as Width];
  const start = endsAt(length, width) + 4 * count;
  const isSound = kind >= INTEGERS && kind <= WIDE && Codes?.BYTES_PER_ELEMENT === width && start <= block.length;
  if (!isSound || sum !== checksum(block.subarray(4))) throw damaged();
  return {
    kind,
    base: new Float64Array(buffer, byteOffset + 16, 1)[0],
    codes: new Codes(buffer, byteOffset + HEADER, length),
    ends: new Uint32Array(buffer, byteOffset + endsAt(length, width), count),
    texts: block.subarray(start),
  };
}

export function lengthOf(blocks: readonly Opened[]): number {
  return blocks.reduce((sum, { codes }) => sum + codes.length, 0);
}

// The loops over a block's values are functions of their own, so that they are compiled after the first block.
function addBase(values: Float64Array, base: number): void {
  for (let i = 0; i < values.length; i++) values[i] += values[i] === 0 ? NaN : base;
}

function recode(values: Int32Array, shared: Int32Array): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] < 0 || values[i] >= shared.length) throw damaged();
    values[i] = shared[values[i]];
  }
}

function joinedNumbers(blocks: readonly Opened[]): Float64Array {
  const values = new Float64Array(lengthOf(blocks));
  let at = 0;
  for (const { kind, base, codes } of blocks) {
    const own = values.subarray(at, (at += codes.length));
    own.set(codes);
    if (kind === INTEGERS) addBase(own, base);
  }
  return values;
}

/** The blocks' dictionaries become one without a string being made. */
function joinedTexts(blocks: readonly Opened[]): TextVector {
  const [values, coder] = [new Int32Array(lengthOf(blocks)), new TextCoder()];
  let at = 0;
  for (const { codes, ends, texts } of blocks) {
    const shared = new Int32Array(ends.length + 1);
    for (let i = 0, from = 0; i < ends.length; from = ends[i++]) {
      if (ends[i] < from || ends[i] > texts.length) throw damaged();
      shared[i + 1] = coder.ofText(texts, from, ends[i]);
    }
    const own = values.subarray(at, (at += codes.length));
    own.set(codes);
    recode(own, shared);
  }
  return { kind: 'text', values, dictionary: coder.finish() };
}

function wideValues(block: Opened): (bigint | null)[] {
  if (block.kind !== WIDE) {
    return Array.from(joinedNumbers([block]), (value) => {
      if (value === value && !Number.isInteger(value)) throw damaged();
      return value === value ? BigInt(value) : null;
    });
  }
  const { values, dictionary } = joinedTexts([block]);
  const numbers = dictionary.texts.map((text) => {
    if (!/^(-?\d{1,400})?$/.test(text)) throw damaged();
    return text ? BigInt(text) : null;
  });
  return Array.from(values, (code) => numbers[code]);
}

export function joined(blocks: readonly Opened[]): Vector {
  const texts = blocks.filter(({ kind }) => kind === TEXTS).length;
  if (texts && texts < blocks.length) throw damaged();
  if (texts) return joinedTexts(blocks);
  return blocks.some(({ kind }) => kind === WIDE)
    ? integers(blocks.flatMap(wideValues))
    : doubles(joinedNumbers(blocks));
}

/** The values of one or more blocks, end to end. */
export function decodeBlocks(bytes: readonly Uint8Array[]): Vector {
  return joined(bytes.map(opened));
}
