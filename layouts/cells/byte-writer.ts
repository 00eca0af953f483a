import { decimalLength, putDecimal } from './digits.ts';

const encoder = new TextEncoder();

/** Bytes are moved four at a time, so a buffer always has this many to spare after its last. */
const SLACK = 4;
/** From this many bytes on, a call of the runtime is faster than a loop. */
const MANY = 160;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Copies a few bytes a word at a time, and touches none beyond them on either side. */
export function putBytes(view: DataView, at: number, source: DataView, from: number, length: number): void {
  const last = length - 4;
  if (last < 0) for (let i = 0; i < length; i++) view.setUint8(at + i, source.getUint8(from + i));
  else {
    for (let i = 0; i < last; i += 4) view.setInt32(at + i, source.getInt32(from + i, true), true);
    view.setInt32(at + last, source.getInt32(from + last, true), true);
  }
}

/** A growing buffer. Output is formatted straight into bytes, since strings cost several times as much. */
export class ByteWriter {
  bytes: Uint8Array<ArrayBuffer>;
  length = 0;
  view: DataView;
  private capacity: number;
  private lent?: Uint8Array<ArrayBuffer> = undefined;

  constructor(capacity = 4096) {
    this.capacity = capacity;
    this.bytes = new Uint8Array(capacity + SLACK);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes, and returns the buffer. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.capacity) this.grow(count);
    return this.bytes;
  }

  private grow(count: number): void {
    const written = this.bytes.subarray(0, this.length);
    this.capacity = 2 * (this.length + count);
    this.bytes = new Uint8Array(this.capacity + SLACK);
    this.bytes.set(written);
    this.view = new DataView(this.bytes.buffer);
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  repeat(value: number, count: number): void {
    if (count <= 0) return;
    this.reserve(count);
    const { view, length } = this;
    for (let i = 0; i < count; i += 4) view.setInt32(length + i, Math.imul(value, 0x01010101));
    this.length = length + count;
  }

  /** For the few bytes of a cell, a loop is faster than `set`. */
  copy(source: Uint8Array, from = 0, to = source.length): void {
    const bytes = this.reserve(to - from);
    let at = this.length;
    for (let i = from; i < to; i++) bytes[at++] = source[i];
    this.length = at;
  }

  /** Copies from another writer, a word at a time. */
  append({ view: source, bytes }: ByteWriter, from: number, to: number): void {
    this.reserve(to - from);
    const { view, length } = this;
    if (to - from >= MANY) this.bytes.set(bytes.subarray(from, to), length);
    else for (let i = 0; i < to - from; i += 4) view.setInt32(length + i, source.getInt32(from + i, true), true);
    this.length = length + to - from;
  }

  text(value: string): void {
    const bytes = this.reserve(3 * value.length);
    if (value.length >= MANY)
      return void (this.length += encoder.encodeInto(value, bytes.subarray(this.length)).written);
    for (let i = 0; i < value.length; i++) {
      const unit = value.charCodeAt(i);
      if (unit > 127)
        return void (this.length += encoder.encodeInto(value.slice(i), bytes.subarray(this.length)).written);
      bytes[this.length++] = unit;
    }
  }

  /** Writes a scaled integer below 2^53, and returns its length. With a decimal `comma`, points group the thousands. */
  decimal(units: number, scale: number, grouped: boolean, comma = false): number {
    const length = decimalLength(units, scale, grouped);
    this.reserve(length);
    putDecimal(this.view, (this.length += length), units, scale, grouped, comma);
    return length;
  }

  /** What was written, with no copy; the writer starts again. It is overwritten once the next has been lent. */
  lend(): Uint8Array<ArrayBuffer> {
    const { bytes, length, lent } = this;
    this.bytes = lent?.length === bytes.length ? lent : new Uint8Array(bytes.length);
    this.view = new DataView(this.bytes.buffer);
    this.length = 0;
    return (this.lent = bytes).subarray(0, length);
  }

  /** What was written, with no copy, as the last use of the writer. */
  finish(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }

  /** A copy of what was written; the writer starts again. */
  take(): Uint8Array<ArrayBuffer> {
    const written = this.bytes.slice(0, this.length);
    this.length = 0;
    return written;
  }
}
