import { type FileSpec, type Format, isDecimal, isNumeric } from '../../../core/index.ts';

/** Dates and times in digits, and DB2's timestamps. A date of zeros is empty. */
function dateSpelling(typed: string, stored: Format, format: Format, order = 'iso'): string {
  const text = typed.trim();
  const isClock = format.type === 'T' && (isDecimal(stored) ? stored.digits <= 7 : text.length === 6);
  if (isClock) return text && text.padStart(6, '0').replace(/^(\d\d)(\d\d)(\d\d)$/, '$1:$2:$3');
  if (/^[0./-]*$/.test(text)) return '';
  if (order !== 'iso' && /^\d{7,8}$/.test(text)) return text.padStart(8, '0').replace(/(..)(..)/, '$1/$2/');
  return text
    .replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3 $4:$5:$6')
    .replace(/^(?:(\d{4}-\d\d-\d\d)-)?(\d\d)\.(\d\d)\.(\d\d)(\.\d+)?$/, '$1 $2:$3:$4$5');
}

/** A stored value's text as `readValue` takes it for another format. */
export function respelled(typed: string, stored: Format, format: Format, { dates, decimal }: FileSpec): string {
  if (format.type === 'D' || format.type === 'T') return dateSpelling(typed, stored, format, dates);
  return isNumeric(format) && stored.type === 'A' && decimal === ',' ? typed.replace(',', '.') : typed;
}
