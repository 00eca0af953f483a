import { MAX_DIGITS, MAX_RECORD_BYTES } from '../../../core/index.ts';
import { type Item } from '../layout.ts';
import { binaryBytes, naturally, packedBytes, signBytes, type Stored } from '../stored.ts';

export type Usage = 'display' | 'national' | 'packed' | 'binary' | 'native' | 'tight' | 'single' | 'double' | 'pointer';

function expanded(picture: string): string | undefined {
  let size = picture.length;
  const symbols = picture.replace(/(.)\((\d+)\)/g, (_, symbol: string, count: string) =>
    (size += Number(count)) > MAX_RECORD_BYTES || !Number(count) ? '?' : symbol.repeat(Number(count)),
  );
  return /^[-+AXNGS9VPZ*$£€.,B0/E]+(CR|DB)?$/.test(symbols) ? symbols : undefined;
}

const count = (symbols: string, pattern: RegExp): number => symbols.match(pattern)?.length ?? 0;

function edited(symbols: string, place: Item['sign'], decimal: string | undefined): Stored | string {
  const sign = symbols.startsWith('S') ? (place ?? 'trailing') : undefined;
  const bytes = symbols.replace(/[SVP]/g, '').length + signBytes(sign);
  // Slashes, blanks, dashes or two points between digits make a date or a code.
  if (/P|[9Z][-/B0]+[9Z]|\.99\./.test(symbols)) return naturally({ type: 'A', length: bytes });
  if (symbols.includes('E')) return { ...naturally({ type: 'A', length: bytes }), declared: { type: 'F', bytes: 8 } };
  const comma = decimal ? decimal === ',' : /\..*,|,[9Z]{1,2}([-+]|CR|DB)?$/.test(symbols);
  const [whole, fraction = ''] = symbols.split(comma ? /[V,]/ : /[V.]/);
  const places = /[9Z*0]|[-+$£€]/g;
  const decimals = count(fraction.replace(/(?<![-+])[-+]$/, ''), places);
  // The first sign and the first currency symbol stand for no digit.
  const digits = count(whole, places) - count(whole, /[-+].*/g) - count(whole, /[$£€].*/g);
  if (digits + decimals < 1 || digits + decimals > MAX_DIGITS) return `must have from 1 to ${MAX_DIGITS} digits`;
  return {
    storage: 'edited',
    bytes,
    sign,
    format: { type: 'N', digits, decimals },
    implied: symbols.includes('V'),
    comma,
  };
}

/** How a picture is stored, or what is wrong with it, worded to follow it. */
export function pictured(picture: string, usage: Usage, place: Item['sign'], decimal?: string): Stored | string {
  const symbols = expanded(picture);
  if (!symbols) return 'is not a picture';
  const isText = /[AXNG]/.test(symbols);
  if (usage === 'national' || /[NG]/.test(symbols)) {
    if (symbols.includes('G') || !isText) return 'is of double-byte characters or digits, which are not read';
    return { storage: 'utf16', bytes: 2 * symbols.length, format: { type: 'A', length: symbols.length } };
  }
  if (isText && (usage === 'tight' || usage === 'native') && symbols.length <= 8) {
    const digits = String(256n ** BigInt(symbols.length)).length;
    return {
      storage: 'binary',
      bytes: symbols.length,
      sign: 'none',
      native: usage === 'native',
      format: { type: 'N', digits, decimals: 0 },
    };
  }
  if (!/^S?(V?P*9+|9+P*V?|9+V9+)$/.test(symbols)) {
    if (usage !== 'display') return 'is not that of a packed or binary number';
    if (isText) return naturally({ type: 'A', length: symbols.length });
    return /^[S9VP]+$/.test(symbols) ? 'is not a picture' : edited(symbols, place, decimal);
  }
  const stored = count(symbols, /9/g);
  const zeros = /9(P*)V?$/.exec(symbols)?.[1].length ?? 0;
  const decimals = zeros ? 0 : count(/[VP].*/.exec(symbols)?.[0] ?? '', /[9P]/g);
  const digits = Math.max(0, stored + zeros - decimals);
  if (digits + decimals > MAX_DIGITS) return `has more than the limit of ${MAX_DIGITS} digits`;
  const signed = symbols.startsWith('S');
  const number = { zeros, sign: signed ? undefined : 'none', format: { type: 'N', digits, decimals } } as const;
  if (usage === 'packed')
    return { ...number, storage: 'packed', bytes: packedBytes(stored), format: { type: 'P', digits, decimals } };
  if (usage === 'display') {
    const sign = place ?? number.sign;
    return { ...number, sign, storage: 'zoned', bytes: stored + signBytes(sign) };
  }
  const bytes = usage === 'tight' ? Math.ceil((stored * Math.log2(10) + Number(signed)) / 8) : binaryBytes(stored);
  if (usage === 'binary') return { ...number, storage: 'binary', bytes };
  // These hold whatever fits their bytes, not only what fits the picture.
  const room = Math.min(MAX_DIGITS, String(256n ** BigInt(bytes)).length + zeros) - decimals;
  const format = { ...number.format, digits: Math.max(digits, room) };
  return { ...number, format, storage: 'binary', bytes, native: usage === 'native' };
}
