// What the first records tell about a file, beyond its delimiter.
import { FanfoldError, parseTime } from '../../core/index.ts';
import { mayGroupThousands } from '../fields/spelling.ts';
import { SAMPLE } from './delimiter.ts';
import { type CsvText, Scanner } from './scanner.ts';

/** Longer fields are neither numbers nor dates. */
const LONGEST = 40;

/** The short fields of the first records. A fault is left for the real reading to report. */
export function firstRecords(text: CsvText, start: number, width: number): string[][] {
  const scanner = new Scanner(text, start, width, 1, false);
  const { cells } = scanner;
  const field = (_: unknown, column: number): string =>
    cells[2 * column + 1] < 0 || cells[2 * column + 1] - cells[2 * column] > LONGEST
      ? ''
      : scanner.value(0, column).trim();
  const records: string[][] = [];
  try {
    while (records.length < SAMPLE && scanner.next())
      records.push(Array.from({ length: Math.min(width, scanner.filled[0]) }, field));
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
  }
  return records;
}

/** A column whose name is a value like the one below it. Years and dates often do head columns of numbers. */
export function valueInHeader(header: readonly string[], record: readonly string[] = []): number {
  const isNumber = (text: string): boolean => /^-?\d+([.,]\d+)?$/.test(text);
  return record.findIndex((below, column) => {
    const name = header[column].trim();
    if (isNumber(name)) return isNumber(below) && (!/^(19|20)\d\d$/.test(name) || /^(19|20)\d\d$/.test(below));
    return name.length <= LONGEST && parseTime(name, 'dmy') !== undefined && parseTime(below, 'dmy') !== undefined;
  });
}

/** Whether the file may come from a country where 1.200 is twelve hundred. */
export function doubtsPoint(records: readonly (readonly string[])[], delimiter: string): boolean {
  const texts = records.flat();
  const hasComma = texts.some((text) => /^[+-]?[\d.]+,\d+$/.test(text) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text));
  const hasPoint = texts.some((text) => /^[+-]?\d+\.\d+$/.test(text) && !mayGroupThousands(text));
  return !hasPoint && (hasComma || delimiter === ';');
}
