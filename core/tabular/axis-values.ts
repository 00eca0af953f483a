import { type Values } from '../columns/occurrences.ts';
import { distinct, doubles, extremes, magnitude, mapDistinct, type Vector } from '../columns/vector.ts';
import { breakKey } from '../engine/break-keys.ts';
import { type Ranks } from '../engine/ranks.ts';
import { fitted } from '../engine/result.ts';
import { FIRST_DAY, LAST_DAY } from '../values/calendar.ts';
import { CODE_POINT_ORDER, type Collation } from '../values/collation.ts';
import { abs, type Decimal, decimalText, floatDecimal, MAX_SAFE, rescale } from '../values/decimal.ts';
import { decimalsOf, type Format, isDecimal } from '../values/format.ts';
import { type Value } from '../values/value.ts';
import { compareValues } from './check-ranges.ts';
import { type Axis, type Range } from './plan.ts';

type Steps = NonNullable<Axis['steps']>;

function stepStart(value: bigint, from: bigint, size: bigint): bigint {
  return value - ((((value - from) % size) + size) % size);
}

/** Works on floats as the decimals that name them, so that 0.3 starts a step of 0.1. */
function onDecimals(numbers: readonly Decimal[], work: (...units: bigint[]) => bigint): number {
  const scale = Math.max(...numbers.map((each) => each.scale));
  return Number(decimalText(work(...numbers.map((each) => rescale(each, scale, false))), scale));
}

function stepStarts({ vector, format }: Values, steps: Steps): Vector {
  const least = vector.kind === 'text' ? undefined : extremes(vector)?.least;
  if (vector.kind === 'text' || least === undefined) return vector;
  const each = (map: (value: NonNullable<Value>) => Value): Vector =>
    mapDistinct(vector, format, format, (value) => (value === null ? null : map(value)));
  if (format.type === 'F') {
    const from = steps.from ?? floatDecimal(Number(least));
    return each((value) => onDecimals([floatDecimal(Number(value)), from, steps.size], stepStart));
  }
  const size = rescale(steps.size, decimalsOf(format), false);
  const from = steps.from ? rescale(steps.from, decimalsOf(format), false) : BigInt(least);
  if (vector.kind === 'wide' || magnitude(vector) + abs(from) + 2n * size > MAX_SAFE)
    return each((value) => stepStart(BigInt(value), from, size));
  const [{ values }, step] = [vector, Number(size)];
  const base = Number(stepStart(BigInt(least), from, size));
  const starts = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) starts[i] = base + Math.floor((values[i] - base) / step) * step;
  return doubles(starts);
}

/** What each record is grouped by. */
export function axisValues(axis: Axis, values: Values): Values {
  const { format, vector } = values;
  if (axis.steps) return { format, vector: stepStarts(values, axis.steps) };
  return breakKey({ ...axis, slot: { ...axis.slot, format }, level: 0, control: true }, vector);
}

/** Some steps' first and last values. Both may lie beyond what the field holds. */
export function withEnds({ format, vector }: Values, { size }: Steps): Values & { ends: Vector } {
  const map = (to: Format, work: (start: NonNullable<Value>) => Value): Vector =>
    mapDistinct(vector, format, to, (start) => (start === null ? null : work(start)));
  if (format.type === 'F') {
    const ends = map(format, (start) => onDecimals([floatDecimal(Number(start)), size], (a, b) => a + b));
    return { format, vector, ends };
  }
  const last = (start: NonNullable<Value>): bigint => BigInt(start) + rescale(size, decimalsOf(format), false) - 1n;
  if (format.type === 'D') {
    const first = map(format, (start) => Math.max(FIRST_DAY, Number(start)));
    return { format, vector: first, ends: map(format, (start) => Math.min(LAST_DAY, Number(last(start)))) };
  }
  const widened = fitted({ format: isDecimal(format) ? format : { type: 'N', digits: 1, decimals: 0 }, vector });
  return { ...widened, ends: map(format, last) };
}

/** Each record's range, from 1, or 0 if it is in none. */
export function rangeRanks({ vector, format }: Values, ranges: readonly Range[], collation: Collation): Ranks {
  const ranks = new Uint32Array(vector.values.length);
  if (vector.kind === 'double') {
    const { values } = vector;
    const sorted = ranges
      .map(({ low, high }, i) => ({ low: Number(low ?? -Infinity), high: Number(high ?? Infinity), rank: i + 1 }))
      .filter(({ low, high }) => low <= high)
      .sort((a, b) => a.low - b.low);
    // Padded to a power of two, the search takes the same steps for every value, with no branch to mispredict.
    const length = 2 ** (32 - Math.clz32(sorted.length));
    const [lows, highs, found] = (['low', 'high', 'rank'] as const).map((key) =>
      Float64Array.from({ length }, (_, i) => (i && i <= sorted.length ? sorted[i - 1][key] : NaN)),
    );
    for (let i = 0; i < values.length; i++) {
      let at = 0;
      for (let step = length >> 1; step; step >>= 1) at += step * +(values[i] >= lows[at + step]);
      ranks[i] = found[at * +(values[i] <= highs[at])];
    }
  } else {
    const order = format.type === 'A' ? collation : CODE_POINT_ORDER;
    const { values, codes } = distinct(vector, format);
    const holds = ({ low, high }: Range, value: Value): boolean =>
      value !== null &&
      (low === null || compareValues(low, value, order) <= 0) &&
      (high === null || compareValues(value, high, order) <= 0);
    const found = Uint32Array.from(values, (value) => ranges.findIndex((range) => holds(range, value)) + 1);
    for (let i = 0; i < codes.length; i++) ranks[i] = found[codes[i]];
  }
  return { values: ranks, size: ranges.length + 1 };
}
