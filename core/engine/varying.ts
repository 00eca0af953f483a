import { type Rows } from '../columns/vector.ts';
import { type ResultField } from './result.ts';

/** The groups whose records differ in a field. */
export function groupsThatVary(field: ResultField, starts: Rows): number[] {
  const { vector, offsets: [own] = [] } = field.values();
  const { values } = vector;
  const same = (a: number, b: number): boolean => Object.is(values[a], values[b]);
  const sameLists = (a: number, b: number): boolean => {
    const length = own[a + 1] - own[a];
    if (own[b + 1] - own[b] !== length) return false;
    for (let i = 0; i < length && field.dimensions === 1; i++) if (!same(own[a] + i, own[b] + i)) return false;
    return true;
  };
  const agree = field.dimensions ? sameLists : same;
  const groups: number[] = [];
  for (let group = 0; group + 1 < starts.length; group++) {
    let record = starts[group] + 1;
    while (record < starts[group + 1] && agree(record, starts[group])) record++;
    if (record < starts[group + 1]) groups.push(group);
  }
  return groups;
}
