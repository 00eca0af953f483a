// A total becomes a formula only if that formula, over the cells that are written, gives the report's own figure.
import {
  applyFunction,
  collation,
  decimalsOf,
  doubles,
  integers,
  type Rows,
  type Values,
  type Vector,
} from '../../../core/index.ts';
import { type Cells } from './cells.ts';
import { countBelow, type Operation, type RowTotal, type Series, type Table, type Total } from './table.ts';

/** The forms from 1 to 11 also cover the rows of a group that is folded away. */
const SUBTOTALS = { AVG: 1, COUNT: 2, CNT: 3, MAX: 4, MIN: 5, SUM: 9, TOT: 9 };

/** Makes a formula of its references. */
export type Formula = (references: string) => string;

/** The values of some columns, entry after entry, and where each entry's values start. */
function joined(columns: readonly Series[], entries: number): Values & { starts: Rows } {
  const starts = new Int32Array(entries + 1);
  const visit = (each: (entry: number, value: number | bigint | null) => void): void => {
    for (const { values, places } of columns)
      values.vector.values.forEach((value: number | bigint | null, i: number) => each(places?.[i] ?? i, value));
  };
  visit((entry) => starts[entry + 1]++);
  for (let entry = 0; entry < entries; entry++) starts[entry + 1] += starts[entry];
  const [next, all] = [starts.slice(), new Array<number | bigint | null>(starts[entries])];
  visit((entry, value) => (all[next[entry]++] = value));
  const vector: Vector = columns.some(({ values }) => values.vector.kind === 'wide')
    ? integers(all.map((value) => (value === null || Number.isNaN(value) ? null : BigInt(value))))
    : doubles(Float64Array.from(all as number[]));
  return { format: columns[0].values.format, vector, starts };
}

/** An operation on the cells of some columns, for each group of entries. */
function workedOut(operation: Operation, columns: readonly Series[], starts: Rows): Values {
  if (columns.length > 1) {
    const all = joined(columns, starts[starts.length - 1]);
    return applyFunction(
      operation,
      all,
      starts.map((entry) => all.starts[entry]),
      collation(),
    );
  }
  const [{ values, places }] = columns;
  return applyFunction(
    operation,
    values,
    places ? starts.map((entry) => countBelow(places, entry)) : starts,
    collation(),
  );
}

function agrees(own: Values, { values: { vector, format }, places }: Series): boolean {
  // The last digit of a sum of floats depends on the order of adding, in a spreadsheet too.
  const isSame = (a: unknown, b: unknown): boolean =>
    Object.is(a, b) || String(a) === String(b) || (format.type === 'F' && Math.abs(Number(a) / Number(b) - 1) < 1e-14);
  return (
    decimalsOf(own.format) === decimalsOf(format) &&
    vector.values.every((value: unknown, i: number) => isSame(value, own.vector.values[places?.[i] ?? i]))
  );
}

/** Finds the formulas of a table whose columns have these cells. */
export class Formulas {
  private readonly table: Table;
  private readonly cells: readonly (Cells | undefined)[];

  constructor(table: Table, cells: readonly (Cells | undefined)[]) {
    [this.table, this.cells] = [table, cells];
  }

  /** Undefined unless every value in these columns is a number to the spreadsheet. */
  private numbers(first: number, last: number): Series[] | undefined {
    const all = this.table.columns.slice(first, last + 1).flatMap(({ series }, i) => {
      return series && series.values.vector.kind !== 'text' && !this.cells[first + i]?.hasMisfits ? series : [];
    });
    return all.length === last + 1 - first ? all : undefined;
  }

  /** The records are the filled cells, if none is empty. */
  private count(total: Total, starts: Rows): Formula | undefined {
    const [{ series }, cells] = [this.table.columns[total.column], this.cells[total.column]];
    if (!series || !cells || !agrees(workedOut('CNT', [series], starts), total)) return undefined;
    for (let entry = 0; entry < this.table.entries; entry++) if (cells.isEmpty(entry)) return undefined;
    const code = this.numbers(total.column, total.column) ? SUBTOTALS.COUNT : SUBTOTALS.CNT;
    return (references) => `SUBTOTAL(${code},${references})`;
  }

  ofTotal(total: Total, starts: Rows): Formula | undefined {
    const { operation, column, span: [first, last] = [column, column], values } = total;
    if (operation === 'CNT') return this.count(total, starts);
    const columns = this.numbers(first, last);
    if (!operation || !columns || !agrees(workedOut(operation, columns, starts), total)) return undefined;
    const subtotal: Formula = (references) => `SUBTOTAL(${SUBTOTALS[operation]},${references})`;
    if (operation !== 'AVG' || values.format.type === 'F') return subtotal;
    return (references) => `ROUND(${subtotal(references)},${decimalsOf(values.format)})`;
  }

  /** Not SUBTOTAL, which the totals below it would pass over. */
  ofRow({ column, first, operation }: RowTotal, entries: Rows): Formula | undefined {
    const [columns, { series }] = [this.numbers(first, column - 1), this.table.columns[column]];
    if (!columns || !series || !agrees(workedOut(operation, columns, entries), series)) return undefined;
    return (references) => `${operation}(${references})`;
  }
}
