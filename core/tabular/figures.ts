// Exact values are read once, for the cells, and every total is put together from what its cells found.
import { type Values } from '../columns/occurrences.ts';
import { type Rows, take, takeIntegers, valueAt, vectorOf } from '../columns/vector.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { onceEach } from '../engine/outer-loop.ts';
import { type Ranks } from '../engine/ranks.ts';
import { fitted } from '../engine/result.ts';
import { applyFunction, means } from '../engine/system-functions.ts';
import { type Collation } from '../values/collation.ts';

import { type Value } from '../values/value.ts';
import { type Groups, groupsOf, paired, takeRanks } from './grouping.ts';
import { MAX_TABULAR_COLUMNS } from './plan.ts';

/** The functions whose value for many cells is a function of their values, and that function. */
const COMBINED_BY = { CNT: 'SUM', NCNT: 'SUM', SUM: 'SUM', MIN: 'MIN', NMIN: 'MIN', MAX: 'MAX' } as const;

/** The values that a table's figures cover, which are called its items. */
export interface Items {
  readonly values: Values;
  /** Each item's position in `values`, unless all are items. */
  readonly positions?: Rows;
  /** Each item's cell, and each cell's items. */
  readonly cellOf: Ranks;
  readonly cells: Groups;
  /** Under `outerLoop`, the same for the items that only repeat one value. */
  readonly identities?: Ranks;
}

/** What gets a figure each. Without `groupOf`, these are the cells. */
export interface FigurePlaces {
  readonly groupOf?: Ranks;
  /** The column of each place, unless they span all. */
  readonly columns?: Rows;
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
  private readonly items: Items;
  private readonly collation: Collation;
  private readonly legacy: boolean;
  private readonly known = new Map<SystemFunction, Values>();
  private inCells?: Values;

  constructor(items: Items, collation: Collation, legacy = false) {
    this.items = items;
    this.collation = collation;
    this.legacy = legacy;
  }

  private inOrder(order: Rows): Values {
    const { values, positions } = this.items;
    return {
      format: values.format,
      vector: take(values.vector, positions ? takeIntegers(positions, order, -1) : order),
    };
  }

  private fromCells(name: keyof typeof COMBINED_BY, { groupOf }: FigurePlaces): Values {
    const { items, collation } = this;
    const values = name === 'CNT' ? items.values : (this.inCells ??= this.inOrder(items.cells.order));
    const own = this.known.get(name) ?? applyFunction(name, values, items.cells.starts, collation);
    this.known.set(name, own);
    if (!groupOf) return own;
    const { order, starts } = groupsOf(groupOf);
    const all = applyFunction(COMBINED_BY[name], { ...own, vector: take(own.vector, order) }, starts, collation);
    return name.endsWith('CNT') ? { ...all, format: own.format } : all;
  }

  /** Reads the items again. A running total gives only what each place adds to it. */
  private fromItems(name: SystemFunction, { groupOf, columns }: FigurePlaces): Values {
    const { cellOf, identities } = this.items;
    const placeOf = groupOf ? takeRanks(groupOf, new Int32Array(cellOf.values)) : cellOf;
    const { order, starts } = groupsOf(placeOf);
    let own = { values: this.inOrder(order), starts };
    if (identities && name !== 'OLD') {
      const columnOf = columns && { values: placeOf.values.map((place) => columns[place]), size: MAX_TABULAR_COLUMNS };
      const same = takeRanks(columnOf ? paired(identities, columnOf) : identities, order);
      own = onceEach(own.values, starts, new Int32Array(same.values), name === 'TOT');
    }
    return applyFunction(name === 'TOT' ? 'SUM' : name, own.values, own.starts, this.collation, this.legacy);
  }

  of(name: SystemFunction, places: FigurePlaces): Values {
    const { values, identities } = this.items;
    // Sums of floats would lose what their cells rounded away, and a repeated value may lie in several cells.
    const adds = !identities && values.vector.kind !== 'text' && values.format.type !== 'F';
    if (name === 'TOT')
      return running(adds ? this.fromCells('SUM', places) : this.fromItems(name, places), places.columns);
    if (!adds || name === 'OLD') return this.fromItems(name, places);
    if (name !== 'AVG' && name !== 'NAVG') return this.fromCells(name, places);
    const counts = this.fromCells(name === 'AVG' ? 'CNT' : 'NCNT', places);
    return means(this.fromCells('SUM', places), counts.vector.values as Float64Array, values.format, this.legacy);
  }
}
