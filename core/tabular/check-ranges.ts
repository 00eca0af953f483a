import { type Path } from '../diagnostics/diagnostic.ts';
import { grouped, quoted } from '../diagnostics/wording.ts';
import { type Checker } from '../planning/checker.ts';
import { type Slot } from '../planning/plan.ts';
import { dateText, TENTHS_PER_DAY } from '../values/calendar.ts';
import { withoutTrailingBlanks } from '../values/characters.ts';
import { type Collation, collation } from '../values/collation.ts';
import { decimalText, parseDecimal, pow10 } from '../values/decimal.ts';
import { decimalsOf, type Format, isNumeric, kindOf } from '../values/format.ts';
import { parseTime } from '../values/parse-time.ts';
import { readValue, type Value } from '../values/value.ts';
import { whatItIs } from './check-axis.ts';
import { MAX_TABULAR_COLUMNS, type Range } from './plan.ts';

/** Orders two values of one field. */
export function compareValues(a: NonNullable<Value>, b: NonNullable<Value>, order: Collation): number {
  if (typeof a === 'string' && typeof b === 'string') return order.compare(a, b);
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The field's nearest value inside the range: an end may have more decimals than the field. */
function exactEnd(typed: string, format: Format, isHigh: boolean): bigint | undefined {
  const decimal = parseDecimal(typed);
  if (!decimal) return undefined;
  const [units, divisor] = [decimal.units * pow10(decimalsOf(format)), pow10(decimal.scale)];
  const rest = units % divisor;
  return units / divisor + (isHigh && rest < 0n ? -1n : !isHigh && rest > 0n ? 1n : 0n);
}

function readEnd({ options }: Checker, typed: string, format: Format, isHigh: boolean): ReturnType<typeof readValue> {
  if (typed === '*') return { value: null };
  if (format.type === 'A') return { value: withoutTrailingBlanks(typed) };
  if (kindOf(format) === 'exact') {
    const value = exactEnd(typed.trim(), format, isHigh);
    return value === undefined ? { problem: 'is not a number' } : { value };
  }
  const reading = readValue(typed, format, options.dates);
  // A date that ends a range of times stands for its whole day.
  if (format.type !== 'T' || !isHigh || typed.includes(':') || 'problem' in reading) return reading;
  return { value: Number(reading.value) + TENTHS_PER_DAY - 1 };
}

function headingOf(from: string, to: string, format: Format, { options }: Checker): string {
  const shown = (typed: string): string => {
    if (isNumeric(format)) return options.decimal === ',' ? typed.replace('.', ',') : typed;
    const day = format.type !== 'A' && !typed.includes(':') && parseTime(typed, options.dates);
    return day ? dateText(day.time / TENTHS_PER_DAY, options.dates) : typed;
  };
  if (from === to) return from === '*' ? 'All' : shown(from);
  if (from === '*') return `up to ${shown(to)}`;
  if (to === '*') return isNumeric(format) ? `${shown(from)} and over` : `from ${shown(from)}`;
  return rangeText(shown(from), shown(to));
}

/** A hyphen between dates or negative numbers would be misread. */
export function rangeText(from: string, to: string): string {
  return /[-/: ]/.test(from + to) ? `${from} to ${to}` : `${from}-${to}`;
}

/** The value after the end of a range, as it would be typed. */
function following(high: Value, format: Format, { options }: Checker): string | undefined {
  if (typeof high === 'bigint') return decimalText(high + 1n, decimalsOf(format));
  return format.type === 'D' && high !== null ? dateText(Number(high) + 1, options.dates) : undefined;
}

function checkOverlaps(checker: Checker, ranges: readonly Range[], format: Format, path: Path, order: Collation): void {
  const isUpTo = (low: Value, high: Value): boolean =>
    low === null || high === null || compareValues(low, high, order) <= 0;
  const holdsAny = ({ low, high }: Range): boolean => isUpTo(low, high);
  ranges.forEach((range, i) => {
    const earlier = ranges.slice(0, i);
    const other = earlier.find(
      (each) => holdsAny(each) && holdsAny(range) && isUpTo(each.low, range.high) && isUpTo(range.low, each.high),
    );
    if (!other) {
      if (earlier.some(({ label }) => label === range.label))
        checker.error('duplicate-value', `Two ranges have the label ${quoted(range.label)}.`, { path: [...path, i] });
      return;
    }
    const startsInside = range.low !== null && isUpTo(other.low, range.low) && !isUpTo(range.high, other.high);
    const goesOn = startsInside || (range.low !== null && range.high === null && isUpTo(other.low, range.low));
    const fix = goesOn ? following(other.high, format, checker) : undefined;
    const message = `The range ${quoted(range.heading)} overlaps ${quoted(other.heading)}, so a record would count twice. Both ends belong to a range${fix ? `: start this one at ${fix}` : ''}.`;
    checker.error('overlapping-ranges', message, { path: fix ? [...path, i, 0] : [...path, i] }, fix);
  });
}

/** `path` is that of the `ranges` key. */
export function checkRanges(
  checker: Checker,
  specs: readonly (readonly string[])[],
  slot: Slot,
  path: Path,
): Range[] | undefined {
  if (specs.length > MAX_TABULAR_COLUMNS) {
    const message = `There are ${grouped(specs.length)} ranges, but a table has at most ${MAX_TABULAR_COLUMNS} columns. Join some, or make ${slot.name} a control field.`;
    return checker.error('too-many-columns', message, { path });
  }
  const { format } = slot;
  const formless = checker.isFormless(slot);
  const order = collation(format.type === 'A' ? checker.options.collation : 'codepoint', checker.options.codepage);
  const ranges = specs.flatMap((items, i): Range | [] => {
    const [from = '', to = '', label = ''] = items;
    if (items.length > 3 || !from.trim() || !to.trim()) {
      const message = 'A range needs its first and its last value, such as [8, 12]. Write "*" for an open end.';
      return checker.error('bad-range', message, { path: [...path, i] }) ?? [];
    }
    const [low, high] = [from, to].map((typed, end) => {
      const reading = readEnd(checker, typed, format, end === 1);
      if ('value' in reading) return reading.value;
      const message = `${quoted(typed)} ${reading.problem}, and ${whatItIs(slot)}.`;
      return checker.error('bad-range', message, { path: [...path, i, end] });
    });
    if (low === undefined || high === undefined) return [];
    // Two ends between the same two values of the field pass each other, though they are in order.
    const inOrder = kindOf(format) === 'exact' && Number(from) < Number(to);
    if (!formless && low !== null && high !== null && compareValues(low, high, order) > 0 && !inOrder && from !== to) {
      const fix = `[${[to, from, ...items.slice(2)].map((each) => (/^[\w.-]+$/.test(each) ? each : JSON.stringify(each))).join(', ')}]`;
      const message = `The range from ${from} to ${to} runs backwards. Put the lower value first.`;
      return checker.error('bad-range', message, { path: [...path, i] }, fix) ?? [];
    }
    const own = label.trim();
    return { label: own || `${from}-${to}`, heading: own || headingOf(from, to, format, checker), low, high };
  });
  if (ranges.length < specs.length) return undefined;
  if (!formless) checkOverlaps(checker, ranges, format, path, order);
  return ranges;
}
