// Each function takes one value for each record and the records where groups start, and gives one
// value for each group. `starts` ends with the number of records.
import { itemStarts, type Values } from '../columns/occurrences.ts';
import { doubles, integers, magnitude, type Rows, take, type Vector } from '../columns/vector.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type Collation } from '../values/collation.ts';
import { divide, MAX_SAFE, pow10 } from '../values/decimal.ts';
import { decimalsOf, digitsOf, type Format, isDecimal, isNumeric } from '../values/format.ts';
import { ranksOf } from './ranks.ts';
import { fitted } from './result.ts';

export const COUNT: Format = { type: 'I', bytes: 4 };

/** 1 for each value that a function looks at. */
function present({ vector, format }: Values, withZeros: boolean): Uint8Array {
  const flags = new Uint8Array(vector.values.length);
  const zeros = withZeros || !isNumeric(format);
  if (vector.kind === 'text') for (let i = 0, { values } = vector; i < flags.length; i++) flags[i] = values[i] ? 1 : 0;
  else if (vector.kind === 'wide')
    vector.values.forEach((value, i) => (flags[i] = value || (zeros && value === 0n) ? 1 : 0));
  else
    for (let i = 0, { values } = vector; i < flags.length; i++)
      flags[i] = values[i] || (zeros && values[i] === 0) ? 1 : 0;
  return flags;
}

function eachGroup(starts: Rows, value: (from: number, to: number) => number): Float64Array {
  const values = new Float64Array(starts.length - 1);
  for (let group = 0; group < values.length; group++) values[group] = value(starts[group], starts[group + 1]);
  return values;
}

function counts(flags: Uint8Array, starts: Rows): Float64Array {
  return eachGroup(starts, (from, to) => {
    let count = 0;
    for (let i = from; i < to; i++) count += flags[i];
    return count;
  });
}

/** Neumaier's summation, which keeps what each addition rounds away. */
function floatSums(values: Float64Array, starts: Rows, running: boolean): Float64Array {
  let [sum, lost] = [0, 0];
  return eachGroup(starts, (from, to) => {
    if (!running) sum = lost = 0;
    for (let i = from; i < to; i++) {
      const value = values[i] || 0;
      const next = sum + value;
      lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
      sum = next;
    }
    return sum + lost;
  });
}

function exactSums(vector: Vector, starts: Rows, running: boolean): Vector {
  if (vector.kind === 'double' && magnitude(vector) * BigInt(vector.values.length) <= MAX_SAFE) {
    const { values } = vector;
    let total = 0;
    return doubles(
      eachGroup(starts, (from, to) => {
        let sum = 0;
        for (let i = from; i < to; i++) sum += values[i] || 0;
        return running ? (total += sum) : sum;
      }),
    );
  }
  const sums: bigint[] = [];
  for (let group = 0, sum = 0n; group < starts.length - 1; group++) {
    if (!running) sum = 0n;
    for (let i = starts[group]; i < starts[group + 1]; i++) sum += BigInt(vector.values[i] || 0);
    sums.push(sum);
  }
  return integers(sums);
}

function sums({ vector, format }: Values, starts: Rows, running: boolean): Values {
  if (format.type === 'F')
    return {
      format: { type: 'F', bytes: 8 },
      vector: doubles(floatSums(vector.values as Float64Array, starts, running)),
    };
  return fitted({
    format: isDecimal(format) ? format : { type: 'I', bytes: 8 },
    vector: exactSums(vector, starts, running),
  });
}

function averages(values: Values, starts: Rows, withZeros: boolean, legacy: boolean): Values {
  return means(sums(values, starts, false), counts(present(values, withZeros), starts), values.format, legacy);
}

/** The sums of a field of some format, each over its count. */
export function means(total: Values, count: Float64Array, format: Format, legacy = false): Values {
  if (format.type === 'F')
    return { ...total, vector: doubles(count.map((n, group) => (n ? Number(total.vector.values[group]) / n : NaN))) };
  const decimals = Math.max(legacy ? 0 : 2, decimalsOf(format));
  const factor = pow10(decimals - decimalsOf(format));
  const quotients = Array.from(count, (n, group) =>
    n ? divide(BigInt(total.vector.values[group] ?? 0) * factor, BigInt(n), !legacy) : null,
  );
  return { format: { type: 'N', digits: digitsOf(format), decimals }, vector: integers(quotients) };
}

function extreme(values: Values, starts: Rows, collation: Collation, sign: 1 | -1, withZeros: boolean): Values {
  const { vector, format } = values;
  const flags = present(values, withZeros);
  const order = vector.kind === 'double' ? vector.values : ranksOf(vector, format, collation).values;
  const best = eachGroup(starts, (from, to) => {
    let found = -1;
    for (let i = from; i < to; i++) if (flags[i] && (found < 0 || sign * order[i] > sign * order[found])) found = i;
    return found;
  });
  return { format, vector: take(vector, new Int32Array(best)) };
}

/** The only text that planning lets be added up is a column without a single value. */
function asNumbers(values: Values): Values {
  if (values.vector.kind !== 'text') return values;
  const vector = doubles(new Float64Array(values.vector.values.length).fill(NaN));
  return { format: { type: 'N', digits: 1, decimals: 0 }, vector };
}

/** The last value of each group's last record, which may have no occurrence. */
function lastItems(values: Values, records: Rows): Rows {
  const ends = records.subarray(1);
  const firsts = itemStarts(
    values,
    ends.map((end, group) => Math.max(records[group], end - 1)),
  );
  return itemStarts(values, ends).map((end, group) => (end > firsts[group] ? end - 1 : -1));
}

export function countsOf(starts: Rows): Values {
  return { format: COUNT, vector: doubles(eachGroup(starts, (from, to) => to - from)) };
}

/** Over a repeating field, every function but the count of records covers each occurrence. */
export function applyFunction(
  name: SystemFunction,
  values: Values,
  records: Rows,
  collation: Collation,
  legacy = false,
): Values {
  const starts = name === 'CNT' ? records : itemStarts(values, records);
  switch (name) {
    case 'CNT':
      return countsOf(starts);
    case 'NCNT':
      return { format: COUNT, vector: doubles(counts(present(values, false), starts)) };
    case 'SUM':
    case 'TOT':
      return sums(asNumbers(values), starts, name === 'TOT');
    case 'AVG':
    case 'NAVG':
      return averages(asNumbers(values), starts, name === 'AVG', legacy);
    case 'MIN':
    case 'NMIN':
      return extreme(values, starts, collation, -1, name === 'MIN');
    case 'MAX':
      return extreme(values, starts, collation, 1, true);
    case 'OLD':
      return { format: values.format, vector: take(values.vector, lastItems(values, records)) };
  }
}
