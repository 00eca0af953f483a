const encoder = new TextEncoder();

/** A growing buffer. Output is formatted straight into bytes, since strings cost several times as much. */
export class ByteWriter {
  bytes: Uint8Array<ArrayBuffer>;
  length = 0;

  constructor(capacity = 4096) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes, and returns the buffer. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  repeat(value: number, count: number): void {
    const bytes = this.reserve(count);
    let at = this.length;
    for (let i = 0; i < count; i++) bytes[at++] = value;
    this.length = at;
  }

  /** For the few bytes of a cell, a loop is faster than `set`. */
  copy(source: Uint8Array, from = 0, to = source.length): void {
    const bytes = this.reserve(to - from);
    let at = this.length;
    for (let i = from; i < to; i++) bytes[at++] = source[i];
    this.length = at;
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
    let rest = units < 0 ? -units : units;
    let digits = 1;
    for (let limit = 10; rest >= limit; limit *= 10) digits++;
    if (digits <= scale) digits = scale + 1;
    const length = digits + (units < 0 ? 1 : 0) + (scale ? 1 : 0) + (grouped ? ((digits - scale - 1) / 3) | 0 : 0);
    const bytes = this.reserve(length);
    let at = (this.length += length);
    for (let place = 0; place < digits; place++) {
      if (place === scale && scale) bytes[--at] = comma ? 44 : 46;
      else if (grouped && place > scale && (place - scale) % 3 === 0) bytes[--at] = comma ? 46 : 44;
      const next = rest < 2 ** 31 ? ((rest | 0) / 10) | 0 : Math.floor(rest / 10);
      bytes[--at] = 48 + (rest - 10 * next);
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
