import { type Values } from '../columns/occurrences.ts';
import { doubles, type Rows, take } from '../columns/vector.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { type Slot, type Step } from '../planning/plan.ts';
import { type Frame } from './frame.ts';

/** Where a frame keeps which occurrence of a flattened field each record has, for `options.outerLoop`. */
const ordinalSlots = new WeakMap<Slot, Slot>();

export function ordinalSlot(flat: Slot): Slot {
  const slot = ordinalSlots.get(flat) ?? {
    source: 'system',
    name: flat.name,
    format: { type: 'F', bytes: 8 },
    origin: 'declared',
  };
  ordinalSlots.set(flat, slot);
  return slot;
}

/** For each of some lists, the most occurrences that any field has there, and at least one. */
function longest(length: number, fields: readonly { offsets: Int32Array; lists?: Rows }[]): Int32Array {
  const counts = new Int32Array(length).fill(1);
  for (const { offsets, lists } of fields) {
    for (let i = 0; i < length; i++) {
      const list = lists ? lists[i] : i;
      if (list >= 0) counts[i] = Math.max(counts[i], offsets[list + 1] - offsets[list]);
    }
  }
  return counts;
}

/** For each new record, the item of its list that it gets, or the list itself without `offsets`. */
function spread(counts: Int32Array, total: number, lists?: Rows, offsets?: Int32Array): Rows {
  const items = new Int32Array(total);
  for (let i = 0, at = 0; i < counts.length; i++) {
    const [list, end] = [lists ? lists[i] : i, at + counts[i]];
    if (!offsets || list < 0) while (at < end) items[at++] = list;
    else for (let item = offsets[list]; at < end; item++) items[at++] = item < offsets[list + 1] ? item : -1;
  }
  return items;
}

/** Makes a record of each occurrence number, the outer dimension first. A record without any stays, with empty values. */
export function flatten(
  frame: Frame,
  { slots, path }: Extract<Step, { step: 'flatten' }>,
  maxRecords: number,
  withOrdinals = false,
): Frame {
  const fields = slots.map((slot): { slot: Slot; values: Values; items?: Rows } => ({
    slot,
    values: frame.values(slot.of),
  }));
  let positions: Rows | undefined;
  for (const dimension of [0, 1]) {
    const deep = fields.flatMap(({ values: { offsets }, items }) =>
      offsets?.[dimension] ? [{ offsets: offsets[dimension], lists: items }] : [],
    );
    if (!deep.length) break;
    const counts = longest(positions?.length ?? frame.length, deep);
    const total = counts.reduce((sum, count) => sum + count, 0);
    if (total > Math.max(maxRecords, frame.length)) {
      const message = `Flattening would make ${grouped(total)} records, more than the limit of ${grouped(maxRecords)}. Select fewer records, or narrow the occurrences.`;
      throw fault('limit', message, { path });
    }
    for (const field of fields) field.items = spread(counts, total, field.items, field.values.offsets?.[dimension]);
    positions = spread(counts, total, positions);
  }
  const flat = new Map(fields.map(({ slot, values, items = new Int32Array() }) => [slot, take(values.vector, items)]));
  if (withOrdinals && positions)
    for (const { slot, values, items = new Int32Array() } of fields)
      flat.set(ordinalSlot(slot), doubles(ordinals(values, positions, items)));
  return (positions ? frame.take(positions) : frame).with(flat);
}

/** Each item's place among all of its record's, from 1; 0 for none. */
function ordinals({ offsets = [] }: Values, positions: Rows, items: Rows): Float64Array {
  return Float64Array.from(items, (item, i) =>
    item < 0 ? 0 : item + 1 - offsets.reduce((at, own) => own[at], positions[i]),
  );
}
