import { type Values } from '../columns/occurrences.ts';
import { type Rows, sequence, take, valueAt, vectorOf } from '../columns/vector.ts';
import { type Path, warning } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { fitted, type FunctionValues, type Result } from '../engine/result.ts';
import { type Collation } from '../values/collation.ts';
import { type Value } from '../values/value.ts';
import { type Cells, cellsAt, type Crossings, crossingsOf, keysAt, sizeOf } from './cells.ts';
import { type Chart, CHART_LIMITS, type ChartChoices, type ChartKeys } from './chart.ts';
import { type OfferedFigure } from './offer.ts';
import { isTime, numbersOf, scaled } from './scales.ts';
import { type ChartSpec } from './schema.ts';

export interface ChartPlan {
  readonly spec: ChartSpec;
  readonly path: Path;
  readonly figures: readonly OfferedFigure[];
  /** The axes that the notebook names, by their places. */
  readonly by?: number;
  readonly series?: number;
  readonly choices: ChartChoices;
  readonly descending: boolean;
}

/** Which axis has the categories, and whether the other one gives the colours. */
function arrangement(plan: ChartPlan, { axes, paired }: Crossings): { along: number; isPaired: boolean } {
  const { spec, by, series, figures } = plan;
  const [figure, isStacked] = [figures[0], spec.type === 'stacked'];
  if (!paired || figures.length > 1 || !figure.paired) return { along: by ?? 0, isPaired: false };
  if (series !== undefined) return { along: 1 - series, isPaired: true };
  if (by !== undefined) return { along: by, isPaired: isStacked || !figure.alone[by] };

  const [few, times] = [axes.map((axis) => sizeOf(axis) <= CHART_LIMITS.series), axes.map(({ keys }) => isTime(keys))];
  // Cities are no series across countries: each would have a single bar.
  const isNested = paired.places[0].length === sizeOf(axes[1]) && sizeOf(axes[0]) > 1;
  const turns = spec.type === 'line' ? times[1] && !times[0] : !few[1] && few[0] && !isNested;
  const along = Number(turns);
  return { along, isPaired: isStacked || !figure.alone[along] || (few[1 - along] && !isNested) };
}

/** The `count` places of an axis that have the most, whatever its sign; the largest first. */
function largest(figures: readonly Values[], places: Rows, size: number, count: number): Rows {
  const weights = new Float64Array(size);
  for (const figure of figures)
    numbersOf(figure).forEach((value, cell) => (weights[places[cell]] += Math.abs(value || 0)));
  return sequence(size)
    .sort((a, b) => weights[b] - weights[a] || a - b)
    .slice(0, count);
}

function valuesOf({ field, name }: OfferedFigure, { functions }: Cells): FunctionValues {
  return functions.find((each) => each.name === name && each.field.name === field) ?? functions[0];
}

function headingOf({ keys: { field } }: ChartKeys): string {
  return field.heading.replace(/\s+/g, ' ').trim() || field.name;
}

function isInSequence({ type, top }: ChartSpec, { keys }: ChartKeys): boolean {
  return top === undefined && (type === 'line' || isTime(keys));
}

interface Kept {
  readonly rows: Rows;
  readonly note?: string;
  /** What to do about it, unless it was asked for. */
  readonly advice?: string;
}

function keptCategories(spec: ChartSpec, axis: ChartKeys, figures: readonly Values[], places: Rows): Kept {
  const size = sizeOf(axis);
  const [{ type, top }, isSequence] = [spec, isInSequence(spec, axis)];
  const most = top ?? CHART_LIMITS[type === 'line' ? 'points' : isSequence ? 'periods' : 'categories'];
  const of = `of ${grouped(size)} values of ${headingOf(axis)} are shown.`;
  if (top)
    return { rows: largest(figures, places, size, top), note: size > top ? `The ${top} largest ${of}` : undefined };
  if (size <= most) return { rows: sequence(size) };
  if (isSequence) {
    const advice = 'Select fewer records, or group them more widely, as with breakOn: month.';
    return { rows: sequence(size).slice(-most), note: `Only the last ${grouped(most)} ${of}`, advice };
  }
  const advice = 'Give the chart top to choose how many, or select fewer records.';
  return { rows: largest(figures, places, size, most).sort(), note: `Only the ${most} largest ${of}`, advice };
}

/** The exact sum, in each category, of the cells that no series shows. */
function othersOf(figure: FunctionValues, categoryOf: (cell: number) => number, count: number): FunctionValues {
  const { format, vector } = figure;
  const sums: Value[] = new Array<Value>(count).fill(null);
  for (let cell = 0; cell < vector.values.length; cell++) {
    const category = categoryOf(cell);
    const value = category < 0 ? null : valueAt(vector, cell, format);
    if (typeof value === 'bigint') sums[category] = BigInt(sums[category] ?? 0n) + value;
    else if (value !== null) sums[category] = Number(sums[category]) + Number(value);
  }
  return { ...figure, ...fitted({ format, vector: vectorOf(sums, format) }) };
}

type Series = Pick<Chart['series'][0], 'values' | 'others'>;

/** A series for each value of the other axis. */
function colouredSeries(
  figure: FunctionValues,
  [along, across]: readonly Rows[],
  [categories, axis]: readonly ChartKeys[],
  shown: Rows,
  isStacked: boolean,
): Kept & { series: Series[] } {
  const [size, most] = [sizeOf(axis), CHART_LIMITS.series];
  const folds = isStacked && size > most;
  const rows = largest([figure], across, size, most - Number(folds)).sort();
  const series: Series[] = Array.from(rows, (own) => {
    const cells = cellsAt(along, sizeOf(categories), shown, (cell) => across[cell] === own);
    return { values: { ...figure, vector: take(figure.vector, cells) } };
  });
  if (size <= most) return { rows, series };
  const of = `of ${grouped(size)} values of ${headingOf(axis)}`;
  if (!folds) {
    const advice = 'Stacked bars add the others up, and by without series draws the totals.';
    return { rows, series, note: `Only the ${most} largest ${of} are shown.`, advice };
  }
  const categoryAt = cellsAt(shown, sizeOf(categories), along);
  const values = othersOf(figure, (cell) => (rows.includes(across[cell]) ? -1 : categoryAt[cell]), shown.length);
  const others = size - rows.length;
  return {
    rows,
    series: [...series, { values, others }],
    note: `The ${grouped(others)} smallest ${of} are added up as Others.`,
  };
}

export function withChart(result: Result, plan: ChartPlan, collation: Collation): Result {
  const { spec, path, choices } = plan;
  const { type = 'bar', title, horizontal, lines } = spec;
  const crossings = crossingsOf(result, plan.descending, collation);
  const { along, isPaired } = arrangement(plan, crossings);
  const cells = (isPaired ? crossings.paired : crossings.alone[along]) as Cells;
  const [axes, places] = [crossings.axes, cells.places].map((both) => (along ? both.toReversed() : both)) as [
    ChartKeys[],
    Rows[],
  ];
  const figures = plan.figures.map((figure) => valuesOf(figure, cells));

  const kept = keptCategories(spec, axes[0], figures, places[0]);
  const coloured = isPaired ? colouredSeries(figures[0], places, axes, kept.rows, type === 'stacked') : undefined;
  const own = cellsAt(places[0], sizeOf(axes[0]), kept.rows);
  const series =
    coloured?.series ?? figures.map((figure) => ({ values: { ...figure, vector: take(figure.vector, own) } }));
  const categories = keysAt(axes[0], kept.rows);
  const isSequence = isInSequence(spec, categories);
  const chart: Chart = {
    ...{ type, title, horizontal, lines, choices, categories, isSequence },
    seriesKeys: coloured && keysAt(axes[1], coloured.rows),
    ...scaled(type, categories.keys, isSequence, series, path),
    notes: [kept, coloured].flatMap((each) => each?.note ?? []),
  };
  const warnings = [kept, coloured].flatMap((each) =>
    each?.advice ? warning('chart-reduced', `The chart is not complete. ${each.note} ${each.advice}`, { path }) : [],
  );
  return { ...result, chart, warnings: [...result.warnings, ...warnings] };
}
