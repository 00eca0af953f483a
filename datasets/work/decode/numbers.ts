// Zoned, packed and binary numbers. Each is summed up in a double, and read again as a BigInt only if that is too small.
import { decimalsOf, hexText, parseDecimal, pow10, rescale } from '../../../core/index.ts';
import { type Charset } from '../charset.ts';
import { type Item } from '../layout.ts';

/** The scaled integer at a place: NaN for an empty one, and undefined for bytes that are not a number. */
export type NumberReader = (from: number, to: number) => number | bigint | undefined;

const [BAD, MINUS] = [-1, 16];

/** For each byte, its digit; and its digit where it may carry a sign too, plus `MINUS` if that is negative. */
function zonedTables(ebcdic: boolean): { plain: Int8Array; signed: Int8Array } {
  const [plain, signed] = [new Int8Array(256).fill(BAD), new Int8Array(256).fill(BAD)];
  for (let digit = 0; digit < 10; digit++) {
    plain[(ebcdic ? 0xf0 : 0x30) + digit] = digit;
    const plus = ebcdic
      ? [0xf0, 0xc0, 0xa0, 0xe0].map((zone) => zone + digit)
      : [0x30 + digit, '{ABCDEFGHI'.charCodeAt(digit)];
    const minus = ebcdic ? [0xd0 + digit, 0xb0 + digit] : [0x70 + digit, '}JKLMNOPQR'.charCodeAt(digit)];
    for (const byte of plus) signed[byte] = digit;
    for (const byte of minus) signed[byte] = digit + MINUS;
  }
  return { plain, signed };
}

const ZONED = [zonedTables(false), zonedTables(true)];

export function isFilled(bytes: Uint8Array, from: number, to: number, byte: number): boolean {
  for (let at = from; at < to; at++) if (bytes[at] !== byte) return false;
  return true;
}

function zonedReader(bytes: Uint8Array, { sign }: Item, { ebcdic, blank }: Charset): NumberReader {
  const { plain, signed } = ZONED[Number(ebcdic)];
  const [plusByte, minusByte] = ebcdic ? [0x4e, 0x60] : [0x2b, 0x2d];
  return (start, end) => {
    let [from, to, negative] = [start, end, false];
    if (sign === 'leading-separate' || sign === 'trailing-separate') {
      const mark = sign === 'leading-separate' ? bytes[from++] : bytes[--to];
      negative = mark === minusByte;
      if (!negative && mark !== plusByte && mark !== blank) return undefined;
    }
    const punched = to - from < end - start ? -1 : sign === 'leading' ? from : to - 1;
    while (from < to - 1 && bytes[from] === blank) from++;
    let value = 0;
    for (let at = from; at < to; at++) {
      const digit = at === punched ? signed[bytes[at]] : plain[bytes[at]];
      if (digit === BAD) return undefined;
      if (digit >= MINUS) negative = true;
      value = 10 * value + (digit & 15);
    }
    if (value <= Number.MAX_SAFE_INTEGER) return negative ? 0 - value : value;
    return BigInt(bytes.subarray(from, to).reduce((text, byte) => text + (signed[byte] & 15), negative ? '-' : ''));
  };
}

function packedReader(bytes: Uint8Array): NumberReader {
  return (from, to) => {
    let value = 0;
    for (let at = from; at < to - 1; at++) {
      if (bytes[at] > 0x99 || (bytes[at] & 15) > 9) return undefined;
      value = 100 * value + 10 * (bytes[at] >> 4) + (bytes[at] & 15);
    }
    const last = bytes[to - 1] >> 4;
    const sign = bytes[to - 1] & 15;
    if (last > 9 || sign < 10) return undefined;
    const negative = sign === 0xd || sign === 0xb;
    value = 10 * value + last;
    if (value <= Number.MAX_SAFE_INTEGER) return negative ? 0 - value : value;
    return BigInt((negative ? '-' : '') + hexText(bytes.subarray(from, to)).slice(0, -1));
  };
}

export function binaryReader(bytes: Uint8Array, { sign }: Item, little: boolean): NumberReader {
  const step = little ? -1 : 1;
  return (from, to) => {
    const first = little ? to - 1 : from;
    let value = sign === 'none' ? bytes[first] : (bytes[first] << 24) >> 24;
    for (let i = 1; i < to - from; i++) value = 256 * value + bytes[first + i * step];
    if (Math.abs(value) < 2 ** 52) return value;
    let wide = 0n;
    for (let i = 0; i < to - from; i++) wide = (wide << 8n) | BigInt(bytes[first + i * step]);
    return sign === 'none' ? wide : BigInt.asIntN(8 * (to - from), wide);
  };
}

const EDITED = /^([-+(]?)([\d.,]+)([-+)]|CR|DB)?$/i;

function editedReader(
  bytes: Uint8Array,
  { format, implied, comma, sign }: Item,
  { decode, ebcdic }: Charset,
): NumberReader {
  const { plain, signed } = ZONED[Number(ebcdic)];
  // A picture with both S and a point has its sign punched over a digit.
  const unpunched = (from: number, to: number): string | undefined => {
    const at = sign === 'leading' ? from : sign === 'trailing' ? to - 1 : -1;
    const digit = at >= from && at < to && plain[bytes[at]] === BAD ? signed[bytes[at]] : BAD;
    if (digit === BAD) return decode(bytes.subarray(from, to));
    return `${digit >= MINUS ? '-' : ''}${decode(bytes.subarray(from, at))}${digit & 15}${decode(bytes.subarray(at + 1, to))}`;
  };
  const scale = decimalsOf(format);
  const [group, shape] = comma ? ['.', /^(\d*|\d{1,3}(\.\d{3})+)(,\d*)?$/] : [',', /^(\d*|\d{1,3}(,\d{3})+)(\.\d*)?$/];
  return (from, to) => {
    const text = unpunched(from, to)?.replace(/^[\s*$£€]+|(?<=^[\s$£€]*[-+(])[\s*$£€]+|\s+(?=\D*$)/g, '');
    if (text === '' || text === '.') return NaN;
    const [, before, digits = '', after = ''] = EDITED.exec(text ?? '') ?? [];
    const decimal = shape.test(digits) && parseDecimal(digits.replaceAll(group, '').replace(',', '.'));
    if (!decimal || (before === '(' ? after !== ')' : after === ')' || (before && after))) return undefined;
    if (decimal.scale > scale && decimal.units % pow10(decimal.scale - scale)) return undefined;
    const units = implied && !decimal.scale ? decimal.units : rescale(decimal, scale, false);
    return /[-(CD]/i.test(before + after) ? -units : units;
  };
}

export function numberReader(bytes: Uint8Array, item: Item, charset: Charset, little: boolean): NumberReader {
  const { storage, zeros = 0 } = item;
  const read =
    storage === 'zoned'
      ? zonedReader(bytes, item, charset)
      : storage === 'packed'
        ? packedReader(bytes)
        : storage === 'binary'
          ? binaryReader(bytes, item, little)
          : editedReader(bytes, item, charset);
  return (from, to) => {
    const value = to - from === item.bytes || storage === 'edited' ? read(from, to) : undefined;
    if (value === undefined)
      return isFilled(bytes, from, to, charset.blank) || (to - from === item.bytes && isFilled(bytes, from, to, 0))
        ? NaN
        : undefined;
    return zeros ? BigInt(value) * pow10(zeros) : value;
  };
}
