import { codepage } from './codepage.ts';

/** A total order of texts: only equal texts compare as 0. */
export interface Collation {
  readonly name: string;
  readonly compare: (a: string, b: string) => number;
  /**
   * For each byte of UTF-8, its place in the order, or 0 if that is not so simple. Of two texts that have a weight for
   * every byte, the first difference in weights decides; without one, `compare` does.
   */
  readonly weights?: Uint8Array;
}

/** Printable ASCII in Unicode's default order. Case only breaks ties. */
const DEFAULT_ORDER = ` _-,;:!?.'"()[]{}@*/\\&#%\`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz`;
/** The languages that leave that order as it is. */
const KEEPS_DEFAULT_ORDER = /^(de|en|es|fr|it|nl|pt)(-[A-Z]{2})?$/;

function asciiWeights(weight: (character: string) => number): Uint8Array {
  return new Uint8Array(256).map((_, byte) => (byte < 128 ? weight(String.fromCharCode(byte)) : 0));
}

const DEFAULT_WEIGHTS = asciiWeights((character) => DEFAULT_ORDER.indexOf(character.toLowerCase()) + 1);

function compareCodePoints(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
  }
  return a.length - b.length;
}

export const CODE_POINT_ORDER: Collation = {
  name: 'codepoint',
  compare: compareCodePoints,
  // Half a surrogate pair is stored as U+FFFD, which starts with this byte.
  weights: new Uint8Array(256).map((_, byte) => (byte === 0xef ? 0 : byte + 1)),
};

export function isLanguageTag(tag: string): boolean {
  try {
    return Intl.Collator.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

function ebcdicOrder(pageName: string): Collation {
  const page = codepage(pageName.startsWith('cp') ? pageName : 'cp037');
  const weight = (text: string, at: number): number => page.byteOf(text[at]) ?? 256 + (text.codePointAt(at) ?? 0);
  return {
    name: `ebcdic ${pageName}`,
    compare(a, b) {
      const length = Math.min(a.length, b.length);
      for (let i = 0; i < length; i++) if (a[i] !== b[i]) return weight(a, i) - weight(b, i);
      return a.length - b.length;
    },
    weights: asciiWeights((character) => page.byteOf(character) ?? 0),
  };
}

/** English has no tailoring, so it is Unicode's default order; `und` would follow the machine's locale. */
export function collation(name = 'en', pageName = 'cp037'): Collation {
  if (name === 'codepoint') return CODE_POINT_ORDER;
  if (name === 'ebcdic') return ebcdicOrder(pageName);
  let compare: ((a: string, b: string) => number) | undefined;
  return {
    name,
    compare: (a, b) => (compare ??= new Intl.Collator(name).compare)(a, b) || compareCodePoints(a, b),
    weights: KEEPS_DEFAULT_ORDER.test(name) ? DEFAULT_WEIGHTS : undefined,
  };
}
