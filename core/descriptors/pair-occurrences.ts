import { type Values } from '../columns/occurrences.ts';
import { type Rows, sequence } from '../columns/vector.ts';

/**
 * Pairs the occurrences of some fields by their numbers. A field with fewer dimensions goes with every occurrence of
 * the others. `rows` are each field's items for the pairs, with -1 where it has run out.
 */
export function pairOccurrences(fields: readonly Values[], length: number): { rows: Rows[]; offsets?: Int32Array[] } {
  const dimensions = Math.max(...fields.map(({ offsets = [] }) => offsets.length));
  const all: Int32Array[] = [];
  let rows = fields.map(() => sequence(length));
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const lists = fields.map(({ offsets }) => offsets?.at(dimension));
    const sizeOf = (field: number, at: number): number => {
      const [own, row] = [lists[field], rows[field][at]];
      return own && row >= 0 ? own[row + 1] - own[row] : 0;
    };
    const count = rows[0].length;
    const offsets = new Int32Array(count + 1);
    for (let at = 0; at < count; at++) {
      let most = 0;
      for (let field = 0; field < fields.length; field++) most = Math.max(most, sizeOf(field, at));
      offsets[at + 1] = offsets[at] + most;
    }
    rows = rows.map((outer, field) => {
      const [own, inner] = [lists[field], new Int32Array(offsets[count])];
      for (let at = 0; at < count; at++)
        for (let n = 0; n < offsets[at + 1] - offsets[at]; n++)
          inner[offsets[at] + n] = !own ? outer[at] : n < sizeOf(field, at) ? own[outer[at]] + n : -1;
      return inner;
    });
    all.push(offsets);
  }
  return { rows, offsets: dimensions ? all : undefined };
}
