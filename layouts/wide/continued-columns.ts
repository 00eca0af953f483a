// A list or a summary that is too wide for its sheet goes on over further ones, each with the fields that name a record.
import { type BreakLevel, type Result, type ResultField } from '../../core/index.ts';
import { type SpreadTotal } from '../standard/across.ts';
import { type Column, GAP, type Grid } from '../standard/columns.ts';

function span(columns: readonly Column[]): number {
  return columns.reduce((sum, { width }) => sum + width + GAP, 0);
}

/** The control fields' columns and, in a list, the first of the others; as many as leave the larger part of the sheet. */
function stubsOf({ columns }: Grid, result: Result, room: number): Column[] {
  const keys = columns.filter(
    ({ fields = [], total }) =>
      !total && result.levels.some(({ control }) => control && fields.includes(control.field)),
  );
  if (result.summary) return keys;
  const wanted = [...keys, ...columns.filter((column) => !keys.includes(column)).slice(0, 1)];
  return wanted.filter((_, i) => span(wanted.slice(0, i + 1)) <= 0.45 * room);
}

/** As few runs of columns as fit, about equally full. */
function runsOf(columns: readonly Column[], room: number): Column[][] {
  const within = (most: number): Column[][] => {
    const runs: Column[][] = [[]];
    let used = 0;
    for (const column of columns) {
      if (used && used + column.width > most) [used, runs[runs.length]] = [0, []];
      runs[runs.length - 1].push(column);
      used += column.width + GAP;
    }
    return runs;
  };
  const { length } = within(room);
  let least = room;
  while (least > 1 && within(least - 1).length === length) least--;
  return within(least);
}

/** The result once for each sheet of `room` columns, with only that sheet's fields and functions. `grid` has them all in a row. */
export function continuedColumns(result: Result, grid: Grid, room: number): Result[] {
  const stubs = stubsOf(grid, result, room);
  // Where a total stands in a sheet's first column, its label needs room before it.
  const lead = Math.max(span(stubs), Math.min(grid.labelWidth ?? 0, Math.floor(room / 3)) + GAP);
  const runs = runsOf(
    grid.columns.filter((column) => !stubs.includes(column)),
    room - lead,
  );
  const fieldsOf = (columns: readonly Column[]): Set<ResultField> =>
    new Set(columns.flatMap(({ fields = [] }) => fields));
  const placed = fieldsOf(grid.columns);
  return runs.map((run, i): Result => {
    const [shown, own] = [fieldsOf([...stubs, ...run]), fieldsOf(i ? run : [...stubs, ...run])];
    const isOwn = ({ field, name }: SpreadTotal): boolean =>
      result.summary
        ? run.some(({ fields, total }) => total === name && fields?.[0] === field)
        : own.has(field) || (!placed.has(field) && i === runs.length - 1);
    const narrowed = (level: BreakLevel): BreakLevel => ({
      ...level,
      functions: level.functions
        .map((each: SpreadTotal, at) => ({ ...each, position: each.position ?? at }))
        .filter(isOwn),
    });
    return {
      ...result,
      fields: result.fields.filter((field) => shown.has(field) || (!placed.has(field) && !i)),
      levels: result.levels.map(narrowed),
      grand: result.grand && narrowed(result.grand),
    };
  });
}
