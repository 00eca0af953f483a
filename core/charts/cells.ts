// A summary's and a table's figures in one shape: values at the crossings of one or two axes.
import { type Rows, sequence, take, takeIntegers } from '../columns/vector.ts';
import { ranksOf, reversed } from '../engine/ranks.ts';
import { type BreakLevel, type FunctionValues, parentGroups, type Result } from '../engine/result.ts';
import { firstsOf, groupsOf, oneRank, paired } from '../tabular/grouping.ts';
import { type TabularKeys, type TabularResult } from '../tabular/result.ts';
import { type Collation } from '../values/collation.ts';
import { type ChartKeys } from './chart.ts';

export interface Cells {
  readonly functions: readonly FunctionValues[];
  /** For each axis that they lie along, every cell's place on it. */
  readonly places: readonly Rows[];
}

export interface Crossings {
  readonly axes: readonly ChartKeys[];
  /** For each axis, the figures of its values as a whole, if the report has them. */
  readonly alone: readonly (Cells | undefined)[];
  readonly paired?: Cells;
}

export function sizeOf({ keys }: ChartKeys): number {
  return keys.vector.values.length;
}

export function keysAt({ keys, headings }: ChartKeys, rows: Rows): ChartKeys {
  return {
    keys: { ...keys, vector: take(keys.vector, rows), ends: keys.ends && take(keys.ends, rows) },
    headings: headings && Array.from(rows, (row) => headings[row]),
  };
}

function ownCells({ functions, starts }: BreakLevel): Cells {
  return { functions, places: [sequence(starts.length - 1)] };
}

function tableCrossings({ levels, grand, across, headings }: TabularResult): Crossings {
  const [columns, totals] = [
    { keys: across, headings },
    { ...grand.cells, places: [grand.cells.columns] },
  ];
  const rows = levels.at(0);
  if (!rows?.control) return { axes: [columns], alone: [totals] };
  const { cells } = rows;
  const owners = parentGroups(
    { ...rows, starts: sequence(cells.columns.length + 1) },
    { ...rows, starts: cells.starts },
  );
  return {
    axes: [{ keys: rows.control }, columns],
    alone: [ownCells(rows), totals],
    paired: { functions: cells.functions, places: [owners, cells.columns] },
  };
}

/** `descending` is the order of a summary's second control field, whose values are gathered from all groups. */
export function crossingsOf(result: Result, descending: boolean, collation: Collation): Crossings {
  if (result.tabular) return tableCrossings(result.tabular);
  const [outer, inner] = [result.levels[0], result.levels.at(1)];
  const first = { keys: outer.control as TabularKeys };
  if (!inner?.control) return { axes: [first], alone: [ownCells(outer)] };
  const ranks = ranksOf(inner.control.vector, inner.control.format, collation);
  const dense = paired(oneRank(ranks.values.length), descending ? reversed(ranks) : ranks);
  return {
    axes: [first, keysAt({ keys: inner.control }, firstsOf(groupsOf(dense)))],
    alone: [ownCells(outer), undefined],
    paired: { functions: inner.functions, places: [parentGroups(inner, outer), Int32Array.from(dense.values)] },
  };
}

/** For some places on an axis, the cell that is there, or -1. `among` are the cells that count. */
export function cellsAt(places: Rows, size: number, wanted: Rows, among: (cell: number) => boolean = () => true): Rows {
  const cells = new Int32Array(size).fill(-1);
  for (let cell = 0; cell < places.length; cell++) if (among(cell)) cells[places[cell]] = cell;
  return takeIntegers(cells, wanted, -1);
}
