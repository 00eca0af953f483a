import { decimalsOf, isNumeric, type Options, type Placed, type Result, type ResultField } from '../../core/index.ts';
import { type Content } from './cell.ts';
import { directNumbers } from './number-cell.ts';
import { type Direct, PlacedCell, type Values, widestIn } from './placed-cell.ts';
import { contentOf, printerFor } from './printer.ts';
import { directTexts } from './text-cell.ts';
import { directTimes, isInCalendar } from './time-cell.ts';

/** How a field prints does not depend on its values. */
const NO_VALUES = { kind: 'double', values: new Float64Array() } as const;
/** Fewer records than this are gathered at once. */
const LEAST_IN_PLACE = 4096;

function directOf(
  placed: Placed,
  { format }: ResultField,
  grouped: boolean,
  options: Options,
): Direct<Values> | undefined {
  if (placed.dictionary) return directTexts(placed.dictionary);
  if (isNumeric(format)) return directNumbers(placed, decimalsOf(format), grouped, options.decimal === ',');
  return isInCalendar(placed, format.type === 'D') ? directTimes(format.type === 'D', options.dates) : undefined;
}

/** The content of a field that does not repeat, for each record. */
export function recordContent(field: ResultField, result: Result, leastInPlace = LEAST_IN_PLACE): Content {
  const gathered = (): Content => contentOf({ field, ...field.values() }, result);
  const how =
    result.count >= leastInPlace && printerFor({ field, format: field.format, vector: NO_VALUES }, result).direct;
  const found = how && field.values.inPlace?.();
  const direct = found && directOf(found, field, how.grouped, result.options);
  if (!direct) return gathered();
  const width = widestIn(found, result.count, direct);
  const all = (): Values => field.values().vector.values as Values;
  const fit: Content['fit'] = (room, characters) =>
    room < width ? gathered().fit(room, characters) : new PlacedCell(found, direct, width, all);
  return { width, wraps: found.dictionary !== undefined, fit };
}
