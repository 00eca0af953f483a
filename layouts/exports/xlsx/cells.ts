import {
  dayNumber,
  decimalsOf,
  decimalText,
  distinct,
  extremes,
  kindOf,
  type Result,
  TENTHS_PER_DAY,
  valueAt,
} from '../../../core/index.ts';
import { type ByteWriter } from '../../cells/byte-writer.ts';
import { plainText, type Printable, printedTexts, printerFor } from '../../cells/printer.ts';
import { widestLine } from '../../cells/wrap.ts';
import { pooled } from '../value-writer.ts';
import { MAX_TEXT_LENGTH, type Misfits, misfitTest } from './misfits.ts';
import { numberFormat } from './number-format.ts';
import { type Look, type Styles } from './styles.ts';
import { cut, inlineText } from './xml.ts';

/** The day that a spreadsheet counts from. */
const DAY_ZERO = dayNumber(1899, 12, 30);
/** Longer texts wrap. */
const WIDEST_TEXT = 60;

/** What all the cells of a workbook share. */
export interface Book {
  readonly result: Result;
  readonly formatted?: boolean;
  readonly styles: Styles;
  readonly misfits: Misfits;
}

/** A series of values as cells. */
export interface Cells {
  /** In characters. */
  readonly width: number;
  readonly right: boolean;
  /** Whether there is a value, and it is a number to the spreadsheet. */
  isNumber(index: number): boolean;
  isEmpty(index: number): boolean;
  /** Whether a number or a date among them is written as text. */
  readonly hasMisfits: boolean;
  /** Writes all of a cell that follows its reference. Only a number may have a formula. */
  write(index: number, out: ByteWriter, formula?: string): void;
}

export function textCell(style: number, text: string): string {
  return `" s="${style}" t="inlineStr">${inlineText(text)}</c>`;
}

function textCells(column: Printable, look: Look, { result, formatted, styles, misfits }: Book): Cells {
  const { field, format, vector, role } = column;
  const right = vector.kind !== 'text';
  const plainTexts = (): ReturnType<typeof printedTexts> => {
    const { values, codes } = distinct(vector, format);
    return { texts: values.map((value) => String(value ?? '')), codes };
  };
  // No number format can set characters between those of a text.
  const isPrinted = formatted === true || (field.mask !== undefined && role !== 'part');
  const { texts, codes } = isPrinted ? printedTexts(column, result) : plainTexts();
  if (texts.some(({ length }) => length > MAX_TEXT_LENGTH))
    for (const code of codes) misfits.fitted(texts[code], field);
  const widest = texts.reduce((most, text) => Math.max(most, widestLine(text.slice(0, 1000))), 0);
  const width = Math.min(widest, right ? widest : (field.length ?? WIDEST_TEXT));
  const wraps = widest > width || texts.some((text) => text.includes('\n'));
  const style = styles.of({ look, code: '@', right, wraps });
  const isBlank = texts.map((text) => !text || (isPrinted && !text.trim()));
  const write = pooled(
    texts.map((text) => textCell(style, cut(text, MAX_TEXT_LENGTH))),
    codes,
  );
  return { width, right, hasMisfits: false, isNumber: () => false, isEmpty: (index) => isBlank[codes[index]], write };
}

/** Wide enough for each value, since a spreadsheet shows a number that does not fit as ####. */
function numberWidth(column: Printable, code: string, result: Result): number {
  const { vector, format, field } = column;
  if (code === 'General') return 12;
  if (/^[DT]$/.test(format.type))
    return code.replace(/^\[.*?\]|["\\]/g, '').replace(/mmmm|dddd/g, 'x'.repeat(10)).length + 1;
  const ends = Object.values((vector.kind !== 'text' && extremes(vector)) || {}) as (number | bigint)[];
  // As a sum, so that a mask grows to the value.
  const role = column.role?.endsWith('CNT') || column.role === 'part' ? column.role : 'SUM';
  const printer = printerFor({ ...column, field: { ...field, printZero: true }, role }, result);
  const widthOf = (end: number | bigint): number =>
    printer.print(format.type === 'F' ? end : BigInt(end)).trim().length;
  return Math.max(0, ...ends.map(widthOf)) + 1;
}

function numberCells(column: Printable, look: Look, { result, styles, misfits }: Book): Cells {
  const { field, format, vector } = column;
  const [{ values }, kind, scale] = [vector, kindOf(format), decimalsOf(format)];
  const isEmpty = (index: number): boolean => values[index] === null || Number.isNaN(values[index]);
  const isMisfit = misfitTest(column);
  const textAt = (index: number): string => plainText(valueAt(vector, index, format), format, result.options);
  let [hasMisfits, hasDates, widestMisfit] = [false, false, 0];
  for (let i = 0; i < values.length; i++) {
    if (isEmpty(i)) continue;
    hasDates ||= Number(values[i]) >= TENTHS_PER_DAY;
    if (!isMisfit(i)) continue;
    [hasMisfits, widestMisfit] = [true, Math.max(widestMisfit, textAt(i).length)];
    misfits.add(kind === 'date' || kind === 'time' ? 'date' : 'number', field, () => textAt(i));
  }
  const code = numberFormat(column, result, hasDates);
  const start = (own: string): string => `" s="${styles.of({ look, code: own })}">`;
  const [usual, undated] = [start(code), kind === 'time' ? start(numberFormat(column, result, false)) : ''];
  const textStyle = hasMisfits ? styles.of({ look, code: '@', right: true }) : 0;

  const write: Cells['write'] = (index, out, formula) => {
    if (hasMisfits && isMisfit(index)) return out.text(textCell(textStyle, textAt(index)));
    const value = values[index] ?? 0;
    const isUndated = kind === 'time' && value < TENTHS_PER_DAY;
    out.text(isUndated ? undated : usual);
    out.text(formula ? `<f>${formula}</f><v>` : '<v>');
    if (typeof value === 'bigint') out.text(decimalText(value, scale));
    else if (kind === 'exact') out.decimal(value, scale, false);
    else if (kind === 'date') out.decimal(value - DAY_ZERO, 0, false);
    else if (kind === 'float') out.text(String(value));
    else out.text(String((value - (isUndated ? 0 : DAY_ZERO * TENTHS_PER_DAY)) / TENTHS_PER_DAY));
    out.text('</v></c>');
  };
  return {
    width: Math.max(widestMisfit, numberWidth(column, code, result)),
    right: true,
    hasMisfits,
    isNumber: (index) => !isEmpty(index) && !(hasMisfits && isMisfit(index)),
    isEmpty,
    write,
  };
}

export function cellsOf(column: Printable, look: Look, book: Book): Cells {
  return (book.formatted || column.vector.kind === 'text' ? textCells : numberCells)(column, look, book);
}
