import { decimalsOf, isNumeric, type Result, spreadsheetFormat } from '../../../core/index.ts';
import { isAmount, type Printable } from '../../cells/printer.ts';

/** Excel refuses a workbook with a longer format, or with more decimals in one. */
const [MAX_CODE_LENGTH, MAX_DECIMALS] = [255, 30];

const DATE_CODES = { iso: 'yyyy\\-mm\\-dd', dmy: 'dd\\/mm\\/yyyy', mdy: 'mm\\/dd\\/yyyy' };

function unmasked(column: Printable, result: Result, dated: boolean): string[] {
  const { field, format, vector, role } = column;
  if (!isNumeric(format)) {
    const date = DATE_CODES[result.options.dates ?? 'iso'];
    if (format.type === 'D') return [date];
    const hasTenths = (vector.values as Float64Array).some((time) => time % 10 > 0);
    return [`${dated ? `${date}\\ ` : ''}hh:mm:ss${hasTenths ? '.0' : ''}`];
  }
  const own = role === 'part' ? {} : field;
  const { sign = true, decimals }: Partial<typeof field> = own;
  const places = Math.min(MAX_DECIMALS, decimals ?? decimalsOf(format));
  const code =
    format.type === 'F' && decimals === undefined
      ? 'General'
      : `${isAmount(column, result) ? '#,##0' : '0'}${places ? `.${'0'.repeat(places)}` : ''}`;
  return sign ? [code] : [code, code];
}

/** The number format that shows a column as the report prints it. Times that are not `dated` are times of day. */
export function numberFormat(column: Printable, result: Result, dated = true): string {
  const { field, format, role } = column;
  if (role === 'CNT' || role === 'NCNT') return '#,##0';
  const masked =
    field.mask === undefined || role === 'part'
      ? undefined
      : spreadsheetFormat(field.mask, format, result.options.language);
  const codeOf = ([positive, negative = `-${positive}`]: string[]): string => `${positive};${negative};`;
  const blanksZero = field.printZero === false && !role && isNumeric(format);
  const joined = (sections: string[]): string => (blanksZero ? codeOf(sections) : sections.join(';'));
  const code = masked && joined(masked);
  const isAllowed = code && code.length <= MAX_CODE_LENGTH && !code.includes(`.${'0'.repeat(MAX_DECIMALS + 1)}`);
  return isAllowed ? code : joined(unmasked(column, result, dated));
}
