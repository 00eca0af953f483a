// The values are read once, for the cells. Every total is then put together from what its cells found.
import { type Values } from '../columns/occurrences.ts';
import { doubles, integers, type Rows, take, valueAt, vectorOf } from '../columns/vector.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { fitted } from '../engine/result.ts';
import { applyFunction } from '../engine/system-functions.ts';
import { type Collation } from '../values/collation.ts';
import { divide, pow10 } from '../values/decimal.ts';
import { decimalsOf, digitsOf, type Format } from '../values/format.ts';
import { type Value } from '../values/value.ts';
import { type Groups } from './grouping.ts';

/** The functions whose value for many cells is a function of their values, and that function. */
const COMBINED_BY = { CNT: 'SUM', NCNT: 'SUM', SUM: 'SUM', MIN: 'MIN', NMIN: 'MIN', MAX: 'MAX' } as const;

const POSITION: Format = { type: 'I', bytes: 4 };

function averages(sums: Values, counts: Values, field: Format): Values {
  const count = counts.vector.values as Float64Array;
  if (field.type === 'F')
    return { ...sums, vector: doubles(count.map((n, i) => (n ? Number(sums.vector.values[i]) / n : NaN))) };
  const decimals = Math.max(2, decimalsOf(field));
  const factor = pow10(decimals - decimalsOf(field));
  const means = Array.from(count, (n, i) =>
    n ? divide(BigInt(sums.vector.values[i] ?? 0) * factor, BigInt(n), true) : null,
  );
  return { format: { type: 'N', digits: field.type === 'A' ? 1 : digitsOf(field), decimals }, vector: integers(means) };
}

/** Each sum with all before it in its column. */
function running({ format, vector }: Values, columns?: Rows): Values {
  const soFar: Value[] = [];
  const totals = Array.from({ length: vector.values.length }, (_, i) => {
    const [column, sum] = [columns?.[i] ?? 0, valueAt(vector, i, format) ?? 0];
    const before = soFar[column] ?? 0;
    return (soFar[column] = format.type === 'F' ? Number(before) + Number(sum) : BigInt(before) + BigInt(sum));
  });
  return fitted({ format, vector: vectorOf(totals, format) });
}

/** Works out functions for the filled cells, and for any groups of them. */
export class Figures {
  private readonly values: Values;
  private readonly cells: Groups;
  private readonly collation: Collation;
  private readonly known = new Map<SystemFunction, Values>();
  private inCells?: Values;

  /** The order of `cells` holds positions in `values`. */
  constructor({ format, vector }: Values, cells: Groups, collation: Collation) {
    this.values = { format, vector };
    this.cells = cells;
    this.collation = collation;
  }

  private ofCells(name: keyof typeof COMBINED_BY): Values {
    const { values, cells, collation } = this;
    const read = name === 'CNT' ? values : (this.inCells ??= { ...values, vector: take(values.vector, cells.order) });
    const found = this.known.get(name) ?? applyFunction(name, read, cells.starts, collation);
    this.known.set(name, found);
    return found;
  }

  private combined({ format, vector }: Values, name: SystemFunction, groups?: Groups): Values {
    if (!groups) return { format, vector };
    return applyFunction(name, { format, vector: take(vector, groups.order) }, groups.starts, this.collation);
  }

  /** For each of some groups of cells, or for each cell. `columns` are theirs, unless they span all. */
  of(name: SystemFunction, groups?: Groups, columns?: Rows): Values {
    const { values, cells } = this;
    if (name === 'TOT') return running(this.of('SUM', groups), columns);
    if (name === 'AVG' || name === 'NAVG')
      return averages(this.of('SUM', groups), this.of(name === 'AVG' ? 'CNT' : 'NCNT', groups), values.format);
    if (name === 'OLD') {
      const lasts = doubles(Float64Array.from(cells.starts.subarray(1), (end) => cells.order[end - 1]));
      const last = this.combined({ format: POSITION, vector: lasts }, 'MAX', groups).vector.values as Float64Array;
      const positions = Int32Array.from(last, (position) => (Number.isNaN(position) ? -1 : position));
      return { ...values, vector: take(values.vector, positions) };
    }
    const own = this.ofCells(name);
    const all = this.combined(own, COMBINED_BY[name], groups);
    return name.endsWith('CNT') ? { ...all, format: own.format } : all;
  }
}
