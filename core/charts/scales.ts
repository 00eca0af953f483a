// Where a chart's values lie along its two axes. Only places are floats: every printed figure stays exact.
import { scaleBand, scaleLinear } from 'd3-scale';
import { type Values } from '../columns/occurrences.ts';
import { isTextual, valueAt, vectorOf } from '../columns/vector.ts';
import { fault, type Path } from '../diagnostics/diagnostic.ts';
import { fitted } from '../engine/result.ts';
import { type TabularKeys } from '../tabular/result.ts';
import { dayNumber } from '../values/calendar.ts';
import { floatDecimal, rescale } from '../values/decimal.ts';
import { decimalsOf } from '../values/format.ts';
import { type Chart, type ChartSeries, type ChartType } from './chart.ts';

const TICKS = 5;
/** Of a category's room, what its bars take. */
const BAR_SHARE = 0.72;
const LARGEST = 1e300;

export function isTime({ format, breakOn }: TabularKeys): boolean {
  return format.type === 'D' || format.type === 'T' || typeof breakOn === 'string';
}

/** NaN for an empty value. */
export function numbersOf({ vector, format }: Values): number[] {
  const unit = 10 ** decimalsOf(format);
  return Array.from<number | bigint | null, number>(vector.values, (value) =>
    value === null ? NaN : Number(value) / unit,
  );
}

/** Counts the periods up to one such as 2024-03, 2024-Q1 or 2024-W09. */
function periodNumber(name: string): number {
  const [, year, kind, part = '0'] = /^(\d+)(?:-([QW]?)(\d+))?$/.exec(name) ?? [];
  if (kind !== 'W') return Number(year) * (kind === 'Q' ? 4 : kind === '' ? 12 : 1) + Number(part);
  // The 4th of January is always in the first week, and 2024 began on a Monday.
  return Math.floor((dayNumber(Number(year), 1, 4) - dayNumber(2024, 1, 1)) / 7) + Number(part);
}

/** A line's points lie as far apart as their dates or numbers do, or its slopes would mislead. */
function pointPlaces(keys: TabularKeys): Pick<Chart, 'places' | 'step' | 'apart'> {
  const { vector, format, breakOn } = keys;
  const values = !isTextual(format)
    ? numbersOf(keys)
    : Array.from({ length: vector.values.length }, (_, i) =>
        typeof breakOn === 'string' ? periodNumber(String(valueAt(vector, i, format))) : i,
      );
  const known = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  const [least = 0, most = 0] = [known.at(0), known.at(-1)];
  const gap = Math.min(most - least, ...known.slice(1).map((value, i) => value - known[i])) || 1;
  const margin = Math.max(gap, (most - least) / 40);
  const apart = values.findIndex(Number.isNaN);
  const first = apart < 0 ? least : least - 2 * margin;
  const scale = scaleLinear().domain([first - margin / 2, most + margin / 2]);
  return {
    apart,
    places: values.map((value, i) => scale(i === apart ? first : value)),
    step: scale(least + gap) - scale(least),
  };
}

/** Bars over time leave a gap for a period without records, unless the gaps would leave them no width. */
function categoryAxis(type: ChartType, keys: TabularKeys, isSequence: boolean): ReturnType<typeof pointPlaces> {
  const count = keys.vector.values.length;
  const points = isSequence ? pointPlaces(keys) : undefined;
  if (points && (type === 'line' || points.step * count > 1 / 3)) return points;
  const bands = scaleBand<number>().domain(keys.vector.values.keys());
  return { places: bands.domain().map((i) => (bands(i) ?? 0) + bands.step() / 2), step: bands.step(), apart: -1 };
}

/** Where each bar starts and ends. Stacks grow from zero both ways. */
function extents(type: ChartType, series: readonly number[][]): { from: number[]; to: number[] }[] {
  const ends = [-1, 1].map(() => new Float64Array(series.at(0)?.length ?? 0));
  return series.map((values) => {
    if (type !== 'stacked') return { from: values.map((value) => value * 0), to: values };
    const from = values.map((value, i) => ends[Number(value >= 0)][i] + value * 0);
    return { from, to: values.map((value, i) => (Number.isNaN(value) ? NaN : (ends[Number(value >= 0)][i] += value))) };
  });
}

function valueAxis(
  type: ChartType,
  ends: readonly number[],
  { format }: Values,
): Pick<Chart, 'ticks' | 'zero'> & { place: (value: number) => number } {
  const known = ends.filter((value) => !Number.isNaN(value));
  let [least, most] = [Math.min(...known), Math.max(...known)];
  // A bar's length is its value. A line may leave zero out, if that would flatten it.
  if (type !== 'line' || !(least < most) || Math.min(least / most, most / least) < 0.6)
    [least, most] = [Math.min(0, least), Math.max(0, most)];
  const unit = format.type === 'F' ? 0 : 10 ** -decimalsOf(format);
  if (least === most) most = 1;
  // No tick may lie between two values that the format can hold.
  const count = Math.max(1, Math.min(TICKS, Math.floor((most - least) / unit + 1e-6)));
  const scale = scaleLinear().domain([least, most]).nice(count);
  const exact = (tick: number): bigint | number =>
    format.type === 'F' ? tick : rescale(floatDecimal(Number(tick.toPrecision(15))), decimalsOf(format), true);
  const ticks = fitted({ format, vector: vectorOf([...new Set(scale.ticks(count).map(exact))], format) });
  const zero = scale(0);
  return {
    ticks: { ...ticks, places: numbersOf(ticks).map((tick) => scale(tick)) },
    zero: zero >= 0 && zero <= 1 ? zero : undefined,
    place: (value) => (Number.isNaN(value) ? NaN : scale(value)),
  };
}

export function scaled(
  type: ChartType,
  categories: TabularKeys,
  isSequence: boolean,
  series: readonly Pick<ChartSeries, 'values' | 'others'>[],
  path: Path,
): Pick<Chart, 'places' | 'step' | 'apart' | 'barWidth' | 'series' | 'ticks' | 'zero'> {
  const bars = extents(
    type,
    series.map(({ values }) => numbersOf(values)),
  );
  const ends = bars.flatMap(({ to }) => to);
  if (ends.some((end) => Math.abs(end) > LARGEST))
    throw fault('out-of-range', 'A figure is too large to be drawn.', { path });
  const nothing: Values = { format: { type: 'I', bytes: 4 }, vector: vectorOf([], { type: 'I', bytes: 4 }) };
  const { place, ...axis } = valueAxis(type, ends, series.at(0)?.values ?? nothing);

  const along = categoryAxis(type, categories, isSequence);
  const half = (BAR_SHARE * along.step) / 2;
  const inner = scaleBand<number>()
    .domain(type === 'bar' ? series.keys() : [0])
    .range([-half, half])
    .paddingInner(0.08);
  return {
    ...axis,
    ...along,
    barWidth: inner.bandwidth(),
    series: series.map((each, i) => ({
      ...each,
      from: bars[i].from.map(place),
      to: bars[i].to.map(place),
      offset: inner(type === 'bar' ? i : 0) ?? 0,
    })),
  };
}
