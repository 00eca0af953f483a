import { type DataReader } from 'hyparquet';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { ensure } from '../fields/damage.ts';

function unpackBits(view: DataView, start: number, width: number, values: Int32Array, from: number, to: number): void {
  const mask = (2 ** width - 1) | 0;
  // A word holds all of a value of up to 25 bits, wherever in a byte that starts.
  const fast = width > 25 ? from : Math.min(to, from + Math.floor((8 * (view.byteLength - start - 4)) / width));
  let i = from;
  for (let at = start, bit = 0; i < fast; i++, at += (bit + width) >> 3, bit = (bit + width) & 7)
    values[i] = (view.getInt32(at, true) >>> bit) & mask;
  for (; i < to; i++) {
    const bits = (i - from) * width;
    const [first, shift] = [start + Math.floor(bits / 8), bits % 8];
    let value = 0;
    for (let byte = (shift + width - 1) >> 3; byte >= 0; byte--) value = 256 * value + view.getUint8(first + byte);
    values[i] = (value / 2 ** shift) & mask;
  }
}

/** Runs whose `length` is not known start with it. */
function endOf(reader: DataReader, length?: number): number {
  return length === undefined
    ? reader.view.getUint32(reader.offset, true) + (reader.offset += 4)
    : reader.offset + length;
}

/** Parquet's mix of repeated and bit-packed integers, several times as fast as hyparquet reads it. */
export function readRuns(reader: DataReader, width: number, count: number, length?: number): Int32Array {
  const { view } = reader;
  ensure(width <= 32);
  const end = endOf(reader, length);
  const values = new Int32Array(count);
  for (let from = 0, to; from < count; from = to) {
    const header = readVarInt(reader);
    const size = header >>> 1;
    to = Math.min(count, from + (header & 1 ? 8 * size : size));
    if (header & 1) {
      unpackBits(view, reader.offset, width, values, from, to);
      reader.offset += size * width;
      continue;
    }
    let value = 0;
    for (let bit = 0; bit < width; bit += 8) value |= view.getUint8(reader.offset++) << bit;
    if (to - from > 32) values.fill(value, from, to);
    else for (let i = from; i < to; i++) values[i] = value;
  }
  reader.offset = end;
  return values;
}

/** Passes over the runs if they are only one that repeats `value`, which is less than 256. Else it reads nothing. */
export function skipRepeated(reader: DataReader, value: number, count: number, length?: number): boolean {
  const ahead = { ...reader };
  const end = endOf(ahead, length);
  if (!count || readVarInt(ahead) !== 2 * count || ahead.view.getUint8(ahead.offset) !== value) return false;
  reader.offset = end;
  return true;
}
