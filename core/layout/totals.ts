import { takeValues, type Values } from '../columns/occurrences.ts';
import { doubles, integers, magnitude, type Rows, sequence } from '../columns/vector.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { onceEach } from '../engine/outer-loop.ts';
import { fitted } from '../engine/result.ts';
import { applyFunction } from '../engine/system-functions.ts';
import { type Collation } from '../values/collation.ts';
import { MAX_SAFE } from '../values/decimal.ts';

export interface Totalling {
  /** Each group's first record, then the number of records. */
  readonly starts: Rows;
  /** Under `outerLoop`, a number that a record shares with those that repeat its value. */
  readonly identity?: Int32Array;
  readonly collation: Collation;
  readonly legacy?: boolean;
}

/** A function's value for each group. */
export function groupTotals(
  name: SystemFunction,
  values: Values,
  { starts, identity, collation, legacy }: Totalling,
): Values {
  const own = identity && name !== 'OLD' ? onceEach(values, starts, identity, name === 'TOT') : { values, starts };
  return applyFunction(name, own.values, own.starts, collation, legacy);
}

/** Each record's own number, or -1 if its group has had its identity already. */
function firstOfEach(identity: Int32Array, starts: Rows): Rows {
  const lastGroup = new Int32Array(identity.reduce((most, each) => Math.max(most, each), 0) + 1);
  let group = 0;
  return identity.map((own, record) => {
    while (starts[group] <= record) group++;
    const isNew = lastGroup[own] !== group;
    lastGroup[own] = group;
    return isNew ? record : -1;
  });
}

/** For each record, the sum or the count from the start of its group up to it. */
export function runningTotals(
  name: SystemFunction,
  values: Values,
  { starts, identity, collation }: Totalling,
): Values {
  const count = starts[starts.length - 1];
  const each = applyFunction(name === 'TOT' ? 'SUM' : name, values, sequence(count + 1), collation);
  const { format, vector } = identity ? takeValues(each, firstOfEach(identity, starts)) : each;
  if (vector.kind === 'double' && (format.type === 'F' || magnitude(vector) * BigInt(count) <= MAX_SAFE)) {
    const sums = new Float64Array(count);
    for (let group = 1; group < starts.length; group++)
      for (let i = starts[group - 1], sum = 0; i < starts[group]; i++) sums[i] = sum += vector.values[i] || 0;
    return fitted({ format, vector: doubles(sums) });
  }
  const sums: bigint[] = [];
  for (let group = 1; group < starts.length; group++)
    for (let i = starts[group - 1], sum = 0n; i < starts[group]; i++) sums.push((sum += BigInt(vector.values[i] || 0)));
  return fitted({ format, vector: integers(sums) });
}
