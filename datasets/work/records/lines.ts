// Records that line ends part.
import { fault } from '../../../core/index.ts';
import { type Charset, tableDecoder } from '../charset.ts';
import { Positions, type RecordSpans } from '../reading.ts';

export function lineEnds(ebcdic: boolean): number[][] {
  return ebcdic ? [[0x0d, 0x25], [0x0d, 0x15], [0x15], [0x25], [0x0d, 0x0a], [0x0a]] : [[0x0d, 0x0a], [0x0a], [0x0d]];
}

export function evenly(start: number, count: number, length: number, stride = length): RecordSpans {
  const starts = new Int32Array(count).map((_, i) => start + i * stride);
  return { starts, ends: starts.map((at) => at + length) };
}

/** The records, if a line end follows every `length` bytes. They may then hold any byte, even that of a line end. */
export function evenLines(bytes: Uint8Array, start: number, length: number, ebcdic: boolean): RecordSpans | undefined {
  for (const mark of lineEnds(ebcdic)) {
    const stride = length + mark.length;
    let at = start + length;
    while (bytes[at] === mark[0] && bytes[at + mark.length - 1] === mark[mark.length - 1]) at += stride;
    const count = (at - start - length) / stride;
    if (count && (at === bytes.length || at - length === bytes.length))
      return evenly(start, count + Number(at === bytes.length), length, stride);
  }
  return undefined;
}

/** The lines, empty ones too, or nothing if the bytes have no line end. */
export function splitLines(bytes: Uint8Array, start: number, ebcdic: boolean, raw: boolean): RecordSpans | undefined {
  const mark = (ebcdic ? [0x15, 0x25, 0x0a] : [0x0a, 0x0d]).find((byte) => bytes.includes(byte, start));
  if (mark === undefined) return undefined;
  const [starts, ends] = [new Positions(), new Positions()];
  // A packed number can end in the byte of a carriage return.
  let returns = true;
  for (let at = bytes.indexOf(mark, start); raw && returns && at >= 0; at = bytes.indexOf(mark, at + 1))
    returns = bytes[at - 1] === 0x0d;
  for (let at = start; at < bytes.length;) {
    const found = bytes.indexOf(mark, at);
    const end = found < 0 ? bytes.length : found;
    starts.push(at);
    ends.push(returns && end > at && bytes[end - 1] === 0x0d ? end - 1 : end);
    at = end + 1;
  }
  return { starts: starts.finish(), ends: ends.finish() };
}

/** UTF-8 text with one byte for each character, so that positions count characters. Nothing if it has that already. */
export function narrowed(
  bytes: Uint8Array,
  charset: Charset,
  file: string,
): { bytes: Uint8Array; charset: Charset } | undefined {
  if (charset.name !== 'utf-8' || !bytes.some((byte) => byte > 127)) return undefined;
  const characters = Array.from({ length: 128 }, (_, byte) => String.fromCharCode(byte));
  const codes = new Map<number, number>();
  const narrow = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const size = bytes[at] < 0x80 ? 1 : bytes[at] < 0xe0 ? 2 : bytes[at] < 0xf0 ? 3 : 4;
    let key = 0;
    for (let i = 0; i < size; i++) key = 256 * key + bytes[at + i];
    if (size > 1 && !codes.has(key)) {
      const character = charset.decode(bytes.subarray(at, at + size));
      if (character === undefined) return undefined;
      if (characters.length === 256) {
        const message =
          'Lines whose positions count characters may hold at most 128 different ones beyond ASCII. Pad the fields by bytes, or save the file as CSV.';
        throw fault('limit', message, { file });
      }
      codes.set(key, characters.push(character) - 1);
    }
    narrow[length++] = codes.get(key) ?? key;
    at += size;
  }
  return { bytes: narrow.subarray(0, length), charset: { ...charset, decode: tableDecoder(characters) } };
}
