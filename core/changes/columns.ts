import { type Values } from '../columns/occurrences.ts';
import { type Result } from '../engine/result.ts';
import { type Plan, type Slot } from '../planning/plan.ts';
import { type Format } from '../values/format.ts';
import { changeFormat, targetsOf } from './cell.ts';
import { itemAt, mostOccurrences } from './patch.ts';

/** A field of a report's records, or one occurrence of it. */
export interface ChangeColumn {
  /** What a `Change` calls it. */
  readonly name: string;
  /** What a new value must fit. */
  readonly format: Format;
  /** Those of the whole field. */
  readonly values: Values;
  /** A record's place in their vector, or -1 if it lacks this occurrence. */
  readonly itemOf: (record: number) => number;
}

function placesUpTo([most, ...inner]: readonly (number | undefined)[]): number[][] {
  if (most === undefined) return [[]];
  const rest = placesUpTo(inner);
  return Array.from({ length: Math.max(1, most) }).flatMap((_, n) => rest.map((others) => [n, ...others]));
}

/** All that can be changed in a result's records, with each occurrence that some record has. */
export function changeColumns(plan: Plan, result: Result): ChangeColumn[] {
  const seen = new Map<Slot, Set<string>>();
  return targetsOf(plan).flatMap(({ name, slot, field, indexes }) => {
    const values = result.editable[plan.fields.indexOf(field)].values();
    const taken = seen.get(slot) ?? new Set();
    seen.set(slot, taken);
    return placesUpTo(mostOccurrences(values)).flatMap((places) => {
      const rest = [...places];
      const subscripts = indexes.map(({ first, range }) => first + (range ? (rest.shift() ?? 0) : 0)).join();
      // What prints twice has one value.
      if (taken.has(subscripts)) return [];
      taken.add(subscripts);
      const itemOf = (record: number): number => (places.length ? itemAt(values, [record, ...places]) : record);
      return { name: subscripts ? `${name}(${subscripts})` : name, format: changeFormat(slot), values, itemOf };
    });
  });
}
