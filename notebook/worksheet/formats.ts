import { type Format } from '../../core/index.ts';

// prettier-ignore
export const FORMAT_SUGGESTIONS = [
  ['A', 'Text of any length'], ['A20', 'Text of up to 20 characters'], ['N9.2', 'An amount: 9 digits, 2 decimals'],
  ['N9', 'A whole number'], ['D', 'A date'], ['T', 'A date and time'], ['F8', 'A float'],
] as const;

export function formatInWords(format: Format | undefined): string {
  if (!format) return 'Not a format. Try N9.2, A20 or D.';
  if (format.type === 'A') return format.length ? `Text of up to ${format.length} characters` : 'Text of any length';
  if ('digits' in format)
    return `An exact number: ${format.digits} digits before the point, ${format.decimals || 'none'} after`;
  return {
    I: 'An integer',
    B: 'Binary',
    F: 'A floating-point number',
    D: 'A date',
    T: 'A date with a time, or a time alone',
  }[format.type];
}
