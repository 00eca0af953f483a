export type DecimalFormat = { readonly type: 'N' | 'P'; readonly digits: number; readonly decimals: number };

export type Format =
  | { readonly type: 'A'; readonly length?: number }
  | DecimalFormat
  | { readonly type: 'I' | 'B' | 'F'; readonly bytes: number }
  | { readonly type: 'D' | 'T' };

/** How a format's values are held and what may be done with them. `B1` to `B4` are numbers. */
export type Kind = 'text' | 'binary' | 'exact' | 'float' | 'date' | 'time';

export const MAX_DIGITS = 38;

export const FORMAT_HELP =
  'Formats are A or A20 (text), N7.2 or P7.2 (decimals, 38 digits at most), I1, I2, I4, B1 to B126, F4, F8, D and T.';

export function parseFormat(text: string): Format | undefined {
  const match = /^([ANPIBFDT])(?:(\d{1,9})(?:[.,](\d{1,2}))?)?$/.exec(text.trim().toUpperCase());
  if (!match) return undefined;
  const [, type, size, fraction] = match as (string | undefined)[];
  const length = Number(size);
  if (type === 'N' || type === 'P') {
    const decimals = Number(fraction ?? 0);
    const total = length + decimals;
    return total >= 1 && total <= MAX_DIGITS ? { type, digits: length, decimals } : undefined;
  }
  if (fraction !== undefined) return undefined;
  if (size === undefined) return type === 'A' || type === 'D' || type === 'T' ? { type } : undefined;
  if (type === 'A' && length >= 1) return { type, length };
  if (type === 'I' && [1, 2, 4].includes(length)) return { type, bytes: length };
  if (type === 'B' && length >= 1 && length <= 126) return { type, bytes: length };
  if (type === 'F' && [4, 8].includes(length)) return { type, bytes: length };
  return undefined;
}

export function formatName(format: Format): string {
  switch (format.type) {
    case 'A':
      return `A${format.length ?? ''}`;
    case 'N':
    case 'P':
      return `${format.type}${format.digits}${format.decimals ? `.${format.decimals}` : ''}`;
    case 'I':
    case 'B':
    case 'F':
      return `${format.type}${format.bytes}`;
    default:
      return format.type;
  }
}

const KINDS = { A: 'text', N: 'exact', P: 'exact', I: 'exact', B: 'exact', F: 'float', D: 'date', T: 'time' } as const;

export function kindOf(format: Format): Kind {
  return format.type === 'B' && format.bytes > 4 ? 'binary' : KINDS[format.type];
}

export function isDecimal(format: Format): format is DecimalFormat {
  return format.type === 'N' || format.type === 'P';
}

export function isNumeric(format: Format): boolean {
  const kind = kindOf(format);
  return kind === 'exact' || kind === 'float';
}

export function decimalsOf(format: Format): number {
  return isDecimal(format) ? format.decimals : 0;
}

/** The least and the greatest scaled integer of an exact format. */
export function rangeOf(format: Format): readonly [bigint, bigint] {
  if (isDecimal(format)) {
    const most = 10n ** BigInt(format.digits + format.decimals) - 1n;
    return [-most, most];
  }
  if (format.type !== 'I' && format.type !== 'B') throw new TypeError(`${formatName(format)} is not exact`);
  const size = 1n << BigInt(8 * format.bytes);
  return format.type === 'B' && format.bytes < 4 ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n];
}

/** Digits before the point that an exact format can hold. */
export function digitsOf(format: Format): number {
  return isDecimal(format) ? format.digits : String(rangeOf(format)[1]).length;
}
