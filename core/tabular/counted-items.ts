import { itemStarts, type Values } from '../columns/occurrences.ts';
import { type Rows, sequence } from '../columns/vector.ts';
import { type Ranks } from '../engine/ranks.ts';
import { isNumeric } from '../values/format.ts';
import { paired } from './grouping.ts';
import { type TabularResult } from './result.ts';

export interface Counted {
  /** Positions in the analyze field's values, which for a repeating field are its occurrences. */
  readonly items: Rows;
  /** The record of each. */
  readonly records: Rows;
  readonly leftOut: TabularResult['leftOut'];
}

function ownersOf(values: Values, length: number): Rows {
  const starts = itemStarts(values, sequence(length + 1));
  const owners = new Int32Array(values.vector.values.length);
  for (let record = 0; record < length; record++) owners.fill(record, starts[record], starts[record + 1]);
  return owners;
}

/** The values that the figures cover. `ranges` has 0 for each record that is in none. */
export function countedItems(values: Values, length: number, includeZeros: boolean, ranges?: Uint32Array): Counted {
  const { vector, format, offsets } = values;
  const owners = offsets && ownersOf(values, length);
  const numbers =
    vector.kind === 'double'
      ? vector.values
      : Float64Array.from(vector.values as ArrayLike<number | bigint | null>, (value) =>
          value === null || value === 0 ? NaN : Number(value),
        );
  const withZeros = includeZeros || !isNumeric(format);
  const all = new Int32Array(numbers.length);
  let [count, outside, empty, zeros] = [0, 0, 0, 0];
  for (let record = 0; ranges && record < length; record++) if (!ranges[record]) outside++;
  for (let i = 0; i < numbers.length; i++) {
    if (ranges && !ranges[owners ? owners[i] : i]) continue;
    if (numbers[i] !== numbers[i]) empty++;
    else if (numbers[i] === 0 && !withZeros) zeros++;
    else all[count++] = i;
  }
  const items = all.subarray(0, count);
  return { items, records: owners ? items.map((item) => owners[item]) : items, leftOut: { outside, empty, zeros } };
}

/** Two items are the same if their records have one identity and they are the same occurrence. */
export function itemIdentities(values: Values, { items, records }: Counted, identities: Int32Array): Ranks {
  const starts = itemStarts(values, records);
  const ranks = (numbers: Int32Array): Ranks => ({
    values: new Uint32Array(numbers),
    size: numbers.reduce((most, each) => Math.max(most, each), 0) + 1,
  });
  return paired(ranks(records.map((record) => identities[record])), ranks(items.map((item, i) => item - starts[i])));
}
