import {
  abs,
  compileMask,
  dateText,
  decimalsOf,
  decimalText,
  distinct,
  type DoubleVector,
  extremes,
  floatDecimal,
  type Format,
  type FunctionValues,
  isNumeric,
  kindOf,
  type MaskLoss,
  type Options,
  pow10,
  rescale,
  type Result,
  type TableColumn,
  timeText,
  type Value,
} from '../../core/index.ts';
import { type Content, indexedBy, listContent } from './cell.ts';
import { numberContent } from './number-cell.ts';
import { shapeContent } from './shape-cell.ts';
import { textContent } from './text-cell.ts';
import { timeContent } from './time-cell.ts';

/** A field's values, or those of one of its functions. */
export interface Printable extends Omit<TableColumn, 'name'> {
  /** Whether its thousands are grouped, if the worksheet is not to decide. */
  readonly grouped?: boolean;
  /** A total of zero is left blank too. */
  readonly hidesZero?: boolean;
}

export interface Printer {
  print(value: NonNullable<Value>): string;
  /** Missing if every value prints whole. */
  readonly loss?: (value: NonNullable<Value>) => MaskLoss | undefined;
  /** Set where a number prints as its digits, with so many decimals. */
  readonly decimals?: number;
  /** Set where the printed text is the value as it is held, so that no string need be made. */
  readonly direct?: { readonly grouped: boolean };
}

/** Amounts have their thousands grouped; whole numbers that nobody adds up are years and codes. */
export function isAmount({ field, role }: Pick<Printable, 'field' | 'role'>, result: Result): boolean {
  if (role === 'part') return false;
  const added = [...result.levels, result.grand, result.tabular?.grand].some((level) =>
    level?.functions.some((each) => each.field === field && /SUM|TOT|AVG/.test(each.name)),
  );
  return added || (field.decimals ?? decimalsOf(field.format)) > 0;
}

/** The digits before the point that totals need, with one for rounding up. */
function digitsNeeded({ vector, format }: Printable, decimals: number): number {
  const ends = Object.values((vector.kind !== 'text' && extremes(vector)) || {}) as (number | bigint)[];
  const wholeDigits = (value: number | bigint): number =>
    String(abs(rounded(value, format, decimals)) / pow10(decimals)).replace(/^0/, '').length;
  return Math.max(0, ...ends.map(wholeDigits));
}

function rounded(value: NonNullable<Value>, format: Format, decimals: number): bigint {
  return rescale(
    format.type === 'F' ? floatDecimal(Number(value)) : { units: BigInt(value), scale: decimalsOf(format) },
    decimals,
    true,
  );
}

function numberPrinter(column: Printable, grouped: boolean, grows: boolean): Printer {
  const { field, format } = column;
  const { length, sign = true, decimals = decimalsOf(format) } = field;
  if (format.type === 'F' && field.decimals === undefined) {
    const loss = (value: NonNullable<Value>): MaskLoss | undefined =>
      !grows && length && Math.abs(Number(value)) >= 10 ** length ? 'overflow' : undefined;
    return {
      print: (value) => (loss(value) ? '*'.repeat(length ?? 0) : String(sign ? value : Math.abs(Number(value)))),
      loss: length ? loss : undefined,
    };
  }
  const text = (units: bigint): string => {
    const plain = decimalText(sign ? units : abs(units), decimals);
    return grouped ? plain.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ',')) : plain;
  };
  const print = (value: NonNullable<Value>): string => text(rounded(value, format, decimals));
  if (length === undefined || grows)
    return {
      print,
      decimals,
      direct: sign && format.type !== 'F' && decimals === decimalsOf(format) ? { grouped } : undefined,
    };
  const most = pow10(length + decimals) - 1n;
  const loss = (value: NonNullable<Value>): MaskLoss | undefined =>
    abs(rounded(value, format, decimals)) > most ? 'overflow' : undefined;
  return { print: (value) => (loss(value) ? '*'.repeat(text(most).length) : print(value)), loss, decimals };
}

function withMarks(number: string, { decimal }: Options): string {
  return decimal === ',' ? number.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.')) : number;
}

/** A number without a mask, in the decimal mark that the options ask for. */
function markedPrinter(column: Printable, options: Options, grouped: boolean, grows: boolean): Printer {
  const printer = numberPrinter(column, grouped, grows);
  return { ...printer, print: (value) => withMarks(printer.print(value), options) };
}

/** A value with no output definition: as in the title, or a group's key. */
export function plainText(value: Value, format: Format, options: Options): string {
  const { dates } = options;
  if (value === null || typeof value === 'string') return value ?? '';
  if (format.type === 'D') return dateText(Number(value), dates);
  if (format.type === 'T') return timeText(Number(value), dates, ' ');
  return withMarks(format.type === 'F' ? String(value) : decimalText(value, decimalsOf(format)), options);
}

function maskPrinter(column: Printable, text: string, options: Options, grows: boolean): Printer | undefined {
  const mask = compileMask(text, column.format, options);
  if (!grows) return mask;
  // The bytes of a sum or an average mean nothing, so a hexadecimal mask does not apply to it.
  return mask.decimals === undefined
    ? undefined
    : compileMask(text, column.format, { ...options, digits: digitsNeeded(column, mask.decimals) });
}

/** How a column prints: by its mask, or else by its format and output definition. */
export function printerFor(column: Printable, result: Result): Printer {
  const { field, format, role } = column;
  const { options } = result;
  if (role === 'CNT' || role === 'NCNT')
    return markedPrinter({ ...column, field: { ...field, decimals: 0, sign: true } }, options, true, true);
  const plain: Printer = {
    print: (value) => plainText(value, format, options),
    direct: /^(text|date|time)$/.test(kindOf(format)) ? { grouped: false } : undefined,
  };
  if (role === 'part') return plain;
  const grows = /SUM|TOT|AVG/.test(role ?? '');
  const masked = field.mask === undefined ? undefined : maskPrinter(column, field.mask, options, grows);
  const printer =
    masked ??
    (isNumeric(format) ? markedPrinter(column, options, column.grouped ?? isAmount(column, result), grows) : plain);
  if (field.printZero !== false || (role && !column.hidesZero)) return printer;
  return {
    print: (value) => (Number(value) === 0 ? '' : printer.print(value)),
    loss: printer.loss,
    decimals: printer.decimals,
  };
}

/** The printed text of each distinct value, and each record's place among them. */
export function printedTexts(column: Printable, result: Result): { texts: string[]; codes: Int32Array } {
  const printer = printerFor(column, result);
  const { values, codes } = distinct(column.vector, column.format);
  return { texts: values.map((value) => (value === null ? '' : printer.print(value))), codes };
}

/** A function's values, as they print under a group. */
export function totalContent(total: FunctionValues, result: Result): Content {
  const { field, name } = total;
  return {
    ...contentOf({ ...total, role: name }, result),
    asItem: (spelling) => ({ ...spelling.field(field), function: name }),
  };
}

/** Dates find their text by the day, so nothing is kept for each record. Undefined where that would save nothing. */
function dayContent(vector: DoubleVector, texts: readonly string[], codes: Int32Array): Content | undefined {
  const { least = 0, most = Infinity } = extremes(vector) ?? {};
  const [days, first] = [vector.values, Number(least) - 1];
  if (Number(most) - first > days.length) return undefined;
  // An empty date is NaN, and so takes place 0.
  const placeOf = (index: number): number => (days[index] - first) | 0;
  const byDay = new Int32Array(Number(most) - first + 1);
  for (let i = 0; i < days.length; i++) byDay[placeOf(i)] = codes[i];
  return indexedBy(listContent(texts, byDay, false), placeOf);
}

/** Each distinct value is printed to a string. That is the slow way, and suits every column. */
function printedContent(column: Printable, result: Result): Content {
  const { vector, format } = column;
  const { texts, codes } = printedTexts(column, result);
  const byDay = format.type === 'D' && vector.kind === 'double' && dayContent(vector, texts, codes);
  return byDay || listContent(texts, codes, vector.kind === 'text');
}

/** For a repeating field, the content of each innermost item. */
export function contentOf(column: Printable, result: Result): Content {
  const { vector, format } = column;
  const { dates = 'iso', decimal, legacy } = result.options;
  const printer = printerFor(column, result);
  const { direct, decimals } = printer;
  const printed = (): Content => printedContent(column, result);
  if (!direct && decimals !== undefined && vector.kind === 'double' && kindOf(format) === 'exact') {
    const dropped = Math.max(0, decimalsOf(format) - decimals);
    // A legacy mask cuts where the others round.
    if (!legacy || !dropped) return shapeContent(vector, dropped, (value) => printer.print(value), printed);
  }
  if (!direct || vector.kind === 'wide') return printed();
  if (vector.kind === 'text') return textContent(vector);
  if (!isNumeric(format)) return timeContent(vector, format.type === 'D', dates, printed);
  return numberContent(vector, decimalsOf(format), direct.grouped, decimal === ',');
}
