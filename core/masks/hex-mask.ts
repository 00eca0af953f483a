import { type Codepage, hexBytes, hexText } from '../values/codepage.ts';
import { type Format } from '../values/format.ts';
import { charactersOf } from '../values/subfield.ts';
import { type Value } from '../values/value.ts';
import { fillPositions } from './text-mask.ts';
import { type MaskCharacter } from './tokens.ts';

/** The bytes that a mainframe would hold for a value; undefined for a character that the code page lacks. */
function bytesOf(value: NonNullable<Value>, format: Format, page: Codepage, most: number): (number | undefined)[] {
  if (format.type === 'A') {
    const bytes = Array.from(String(value), (character) => page.byteOf(character));
    while (bytes.length < Math.min(format.length ?? 0, most)) bytes.push(page.byteOf(' '));
    return bytes;
  }
  if (typeof value === 'string') return hexBytes(value);
  if (format.type === 'F') {
    const view = new DataView(new ArrayBuffer(format.bytes));
    if (format.bytes === 4) view.setFloat32(0, Number(value));
    else view.setFloat64(0, Number(value));
    return [...new Uint8Array(view.buffer)];
  }
  if (format.type === 'I' || format.type === 'B') {
    const unsigned = BigInt.asUintN(8 * format.bytes, BigInt(value));
    return hexBytes(unsigned.toString(16).padStart(2 * format.bytes, '0'));
  }
  const digits = charactersOf(value, format);
  if (format.type === 'P') return hexBytes((digits.length % 2 ? '' : '0') + digits + (value < 0 ? 'D' : 'C'));
  const [zone, minusZone] = page.ebcdic ? [0xf0, 0xd0] : [0x30, 0x70];
  return Array.from(digits, (digit, i) => Number(digit) + (value < 0 && i === digits.length - 1 ? minusZone : zone));
}

export function printHex(
  characters: readonly MaskCharacter[],
  value: NonNullable<Value>,
  format: Format,
  page: Codepage,
): string {
  const bytes = bytesOf(value, format, page, characters.length);
  const pairs = bytes.map((byte) => (byte === undefined ? '??' : hexText([byte])));
  return fillPositions(characters, 'H', pairs);
}
