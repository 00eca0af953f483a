import { decimalsOf, digitsOf, type FieldSpec, type Format, isDecimal, kindOf, MAX_DIGITS } from '../../core/index.ts';
import { type Item } from './layout.ts';

export type Stored = Omit<Item, 'name'>;

export function packedBytes(digits: number): number {
  return (digits >> 1) + 1;
}

/** A halfword, a word or a doubleword, and beyond those as many bytes as the digits and a sign need. */
export function binaryBytes(digits: number): number {
  return digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : Math.ceil((digits * Math.log2(10) + 1) / 8);
}

export function signBytes(sign: Item['sign']): number {
  return sign?.endsWith('separate') ? 1 : 0;
}

/** How Natural stores a format. Text without a length gets no bytes. */
export function naturally(format: Format): Stored {
  switch (format.type) {
    case 'A':
      return { format, storage: 'text', bytes: format.length ?? 0 };
    case 'N':
      return { format, storage: 'zoned', bytes: format.digits + format.decimals };
    case 'P':
      return { format, storage: 'packed', bytes: packedBytes(format.digits + format.decimals) };
    case 'I':
      return { format, storage: 'binary', bytes: format.bytes, native: true };
    case 'B':
      if (kindOf(format) === 'binary') return { format, storage: 'bytes', bytes: format.bytes };
      return {
        format,
        storage: 'binary',
        bytes: format.bytes,
        native: true,
        sign: format.bytes < 4 ? 'none' : undefined,
      };
    case 'F':
      return { format, storage: 'float', bytes: format.bytes, native: true };
    default:
      return { format, storage: 'packed', bytes: format.type === 'D' ? 4 : 7 };
  }
}

export const LOGICAL: Stored = { storage: 'logical', bytes: 1, format: { type: 'A', length: 5 } };

/** How a field of `fields` is stored, or what is wrong with it, worded to follow its name. */
export function storedAs(format: Format, { storage, bytes, sign }: FieldSpec): Stored | string {
  const kind = kindOf(format);
  const dated = kind === 'date' || kind === 'time';
  if (kind === 'text' || storage === 'text' || (dated && !storage && bytes)) {
    if (storage && storage !== 'text') return `is text, which cannot be ${storage}. Give it a format such as N7.2`;
    const size = bytes ?? (kind === 'text' ? naturally(format).bytes : 0);
    if (!size) return 'has no length. Give it bytes, or a format such as A20';
    if (kind === 'exact') return { format, storage: 'edited', bytes: size };
    return { format: { type: 'A', length: size }, declared: format, storage: 'text', bytes: size };
  }
  const natural = naturally(format);
  if (kind === 'float' || kind === 'binary') {
    const differs = (storage ?? 'binary') !== 'binary' || (bytes ?? natural.bytes) !== natural.bytes;
    return differs ? `takes ${natural.bytes} bytes, unless its storage is text` : natural;
  }
  if (dated && !storage) return natural;
  const digits = dated ? (kind === 'date' ? 8 : 14) : digitsOf(format) + decimalsOf(format);
  const how = storage ?? natural.storage;
  if (how !== 'zoned' && sign && sign !== 'none' && sign !== 'trailing')
    return `is ${how}, so its sign cannot be ${sign}`;
  const binary = isDecimal(format) || dated ? binaryBytes(digits) : natural.bytes;
  const size = bytes ?? (how === 'zoned' ? digits + signBytes(sign) : how === 'packed' ? packedBytes(digits) : binary);
  if (size <= signBytes(sign) || size > MAX_DIGITS + 1) return `is a number, which cannot take ${size} bytes`;
  const stored = { storage: how, bytes: size, sign: sign ?? natural.sign, native: how === 'binary' };
  if (!dated) return { ...stored, format };
  const room = how === 'zoned' ? size - signBytes(sign) : how === 'packed' ? 2 * size - 1 : 2 * size;
  return { ...stored, format: { type: 'N', digits: Math.min(room, MAX_DIGITS), decimals: 0 }, declared: format };
}
