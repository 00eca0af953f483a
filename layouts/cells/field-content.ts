import { decimalsOf, isNumeric, type Result, type ResultField } from '../../core/index.ts';
import { type Content } from './cell.ts';
import { directNumbers } from './number-cell.ts';
import { CODES, NUMBERS, placedContent, Source, widestIn } from './placed-cell.ts';
import { contentOf, printerFor } from './printer.ts';
import { directTexts } from './text-cell.ts';
import { directTimes, isInCalendar } from './time-cell.ts';

/** A file of up to this many times the report's records is quicker to search in its own order than the report in its. */
const MOST_SEARCHED = 3;

function inPlaceContent(field: ResultField, result: Result, gathered: () => Content): Content | undefined {
  const { format } = field;
  const { count, options } = result;
  const { direct } = printerFor({ field, format, vector: NO_VALUES }, result);
  const placed = direct && field.values.inPlace?.();
  if (!placed) return undefined;
  const source = new Source(placed, placed.rows);
  if (placed.dictionary) {
    const texts = directTexts(placed.dictionary);
    return texts && placedContent(source, count, CODES, texts, gathered);
  }
  if (isNumeric(format)) {
    const numbers = directNumbers(placed, decimalsOf(format), direct.grouped, options.decimal === ',');
    return placedContent(source, count, NUMBERS, numbers, gathered);
  }
  if (!isInCalendar(placed, format.type === 'D')) return undefined;
  const times = directTimes(format.type === 'D', options.dates);
  // Few files have tenths of a second, and only a look at every value shows that there are none.
  const { length } = placed.values;
  const bound = length > MOST_SEARCHED * count ? times.bound : widestIn(new Source(placed), length, NUMBERS, times);
  return placedContent(source, count, NUMBERS, { ...times, bound }, gathered);
}

/** How a field prints does not depend on its values. */
const NO_VALUES = { kind: 'double', values: new Float64Array() } as const;

/** The content of a field that does not repeat, for each record. */
export function recordContent(field: ResultField, result: Result): Content {
  const gathered = (): Content => contentOf({ field, ...field.values() }, result);
  return inPlaceContent(field, result, gathered) ?? gathered();
}
