import { type Rows, sequence } from '../columns/vector.ts';
import { type FunctionValues } from '../engine/result.ts';
import { type Level } from '../planning/plan.ts';
import { type TabularKeys, type TabularResult } from './result.ts';

/** One number for a function in a column, or in the totals, which come after the last. */
export function figurePosition({ grand }: TabularResult, column: number, ofFunction: number): number {
  return column * grand.functions.length + ofFunction;
}

export interface BehindFigure {
  readonly total: FunctionValues;
  /** Those that all its records share, each with the place of its value. */
  readonly keys: readonly { readonly values: TabularKeys; readonly index: number }[];
  /** Positions among the result's records. */
  readonly records: Rows;
}

/** What a printed figure covers. A running total covers all from the top of its column. */
export function behindFigure(
  tabular: TabularResult,
  { level: wanted, position, group }: { level: Level; position: number; group: number },
): BehindFigure {
  const { levels, grand, across } = tabular;
  const depth = wanted === 'grand' ? 0 : wanted;
  const { starts, functions } = depth ? levels[depth - 1] : grand;
  const [total, column] = [functions[position % functions.length], Math.floor(position / functions.length)];
  const inColumn = column < across.vector.values.length;
  const { columns } = (levels.at(-1) ?? grand).cells;
  const cells = sequence(starts[group + 1])
    .subarray(total.name === 'TOT' ? 0 : starts[group])
    .filter((cell) => !inColumn || columns[cell] === column);
  const keys = levels
    .slice(0, depth)
    .flatMap(({ control, starts: own }) =>
      control ? { values: control, index: own.findLastIndex((start) => start <= starts[group]) } : [],
    );
  return {
    total,
    keys: inColumn ? [...keys, { values: across, index: column }] : keys,
    records: tabular.recordsOf(cells),
  };
}
