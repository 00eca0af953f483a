// The system functions. Each passes over empty values.
import { Decimal } from './decimal.ts';
import { type Comparer, isEmpty, ordering, type Value } from './value.ts';

const USUAL_ORDER = ordering();

/** Neighbouring rows with the same key. */
export interface Group<Row, Key> {
  readonly key: Key;
  readonly rows: Row[];
}

/** The groups of sorted rows. A group ends where its key changes, or any of the `others`. */
export function groupsOf<Row, Key extends Value>(
  rows: readonly Row[],
  keyOf: (row: Row) => Key,
  ...others: ((row: Row) => Value)[]
): Group<Row, Key>[] {
  const groups: Group<Row, Key>[] = [];
  const same = ordering('codepoint');
  let last: Value[] | undefined;
  for (const row of rows) {
    const key = keyOf(row);
    const keys = [key, ...others.map((other) => other(row))];
    if (last?.every((each, i) => same(each, keys[i]) === 0)) groups[groups.length - 1].rows.push(row);
    else groups.push({ key, rows: [row] });
    last = keys;
  }
  return groups;
}

/** A function that adds the values that it is given to all those before, and returns the sum so far. */
export function runningSum(): (values: readonly Decimal[]) => Decimal {
  let exact = Decimal.ZERO;
  let [isFloat, float, lost] = [false, 0, 0];
  return (values) => {
    for (const value of values) {
      if (!value.isFloat) {
        exact = exact.plus(value.orZero());
        continue;
      }
      // Neumaier's summation, which keeps what each addition rounds away.
      const [item, next] = [value.toNumber(), float + value.toNumber()];
      lost += Math.abs(float) >= Math.abs(item) ? float - next + item : item - next + float;
      [isFloat, float] = [true, next];
    }
    return isFloat ? Decimal.float(float + lost).plus(exact) : exact;
  };
}

export function sum(values: readonly Decimal[]): Decimal {
  return runningSum()(values);
}

/** Rounded to the values' decimals, or to 2 if they have fewer. With `cut`, it is cut to their decimals. */
export function average(values: readonly Decimal[], { cut = false } = {}): Decimal {
  const count = values.filter((value) => !value.isEmpty).length;
  if (!count) return Decimal.EMPTY;
  const total = sum(values);
  const [mean, scale] = [total.dividedBy(count), Math.max(cut ? 0 : 2, total.scale)];
  return mean.isFloat ? mean : Decimal.scaled(mean.units(scale, !cut), scale);
}

/** Undefined if there is no value. */
export function least<T extends Value>(values: readonly T[], compare: Comparer = USUAL_ORDER): T | undefined {
  let found: T | undefined;
  for (const value of values) if (!isEmpty(value) && (found === undefined || compare(value, found) < 0)) found = value;
  return found;
}

export function greatest<T extends Value>(values: readonly T[], compare: Comparer = USUAL_ORDER): T | undefined {
  return least(values, (a, b) => compare(b, a));
}

/** The values that are neither empty nor zero. */
export function nonZero<T extends Value>(values: readonly T[]): T[] {
  return values.filter((value) => !isEmpty(value) && !(value instanceof Decimal && value.equals(0)));
}

/** A test for `filter` that passes only the first row with each record, or with each of a record's occurrences. */
export function firstOfEach<Row>(
  recordOf: (row: Row) => object,
  occurrenceOf: (row: Row) => string = () => '',
): (row: Row) => boolean {
  const seen = new Map<object, Set<string>>();
  return (row) => {
    const own = seen.get(recordOf(row)) ?? new Set<string>();
    seen.set(recordOf(row), own);
    return own.size < own.add(occurrenceOf(row)).size;
  };
}
