import { CP037, EBCDIC_VARIANTS } from './ebcdic.ts';

/** A single-byte character set, for hexadecimal constants and masks. */
export interface Codepage {
  readonly ebcdic: boolean;
  decode(bytes: Iterable<number>): string;
  /** The character's byte, or undefined if the code page lacks it. */
  byteOf(character: string): number | undefined;
}

export const CODEPAGES: readonly string[] = ['cp037', ...Object.keys(EBCDIC_VARIANTS), 'ascii', 'latin1'];

export function hexBytes(hex: string): number[] {
  return (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}

export function hexText(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join('');
}

export function codepage(name = 'cp037'): Codepage {
  const ebcdic = name.startsWith('cp');
  const characters = ebcdic ? [...CP037] : Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));
  const [places, replacements] = EBCDIC_VARIANTS[name] ?? ['', ''];
  hexBytes(places).forEach((byte, i) => (characters[byte] = replacements[i]));
  const bytes = new Map(characters.map((character, byte) => [character, byte]));
  return {
    ebcdic,
    decode: (encoded) => Array.from(encoded, (byte) => characters[byte]).join(''),
    byteOf: (character) => bytes.get(character),
  };
}
