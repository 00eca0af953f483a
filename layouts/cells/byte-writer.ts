const encoder = new TextEncoder();
const [COMMA, POINT] = [44, 46];
const POWERS = Float64Array.from({ length: 48 }, (_, i) => Number(`1e${i}`));

/** Bytes are moved four at a time, so a buffer always has this many to spare after its last. */
const SLACK = 4;

/** A growing buffer. Output is formatted straight into bytes, since strings cost several times as much. */
export class ByteWriter {
  bytes: Uint8Array<ArrayBuffer>;
  length = 0;
  private view: DataView;
  private capacity: number;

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

  /** Copies from another writer, a word at a time. Every printed cell passes through here twice. */
  append({ view: source }: ByteWriter, from: number, to: number): void {
    this.reserve(to - from);
    const { view, length } = this;
    for (let i = 0; i < to - from; i += 4) view.setInt32(length + i, source.getInt32(from + i, true), true);
    this.length = length + to - from;
  }

  text(value: string): void {
    const bytes = this.reserve(3 * value.length);
    for (let i = 0; i < value.length; i++) {
      const unit = value.charCodeAt(i);
      if (unit > 127)
        return void (this.length += encoder.encodeInto(value.slice(i), bytes.subarray(this.length)).written);
      bytes[this.length++] = unit;
    }
  }

  /** Writes a scaled integer below 2^53, and returns its length. With a decimal `comma`, points group the thousands. */
  decimal(units: number, scale: number, grouped: boolean, comma = false): number {
    const size = Math.abs(units);
    let digits = scale + 1;
    while (size >= POWERS[digits]) digits++;
    const whole = digits - scale;
    const length = digits + (units < 0 ? 1 : 0) + (scale ? 1 : 0) + (grouped ? ((whole - 1) / 3) | 0 : 0);
    const bytes = this.reserve(length);
    let at = (this.length += length);
    // Nine digits at a time fit 32 bits, where dividing by ten is a multiplication.
    const high = size < 1e9 ? 0 : Math.floor(size / 1e9) | 0;
    let rest = (size - high * 1e9) | 0;
    for (let place = 0, mark = scale || (grouped ? 3 : -1); place < digits; place++) {
      if (place === mark) {
        bytes[--at] = (place === scale) === comma ? COMMA : POINT;
        mark = grouped ? mark + 3 : -1;
      }
      if (place === 9) rest = high;
      const next = (rest / 10) | 0;
      bytes[--at] = 48 + rest - 10 * next;
      rest = next;
    }
    if (units < 0) bytes[at - 1] = 45;
    return length;
  }

  /** A copy of what was written; the writer starts again. */
  take(): Uint8Array<ArrayBuffer> {
    const written = this.bytes.slice(0, this.length);
    this.length = 0;
    return written;
  }
}
