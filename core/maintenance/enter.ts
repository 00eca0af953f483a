import { type Rows, sequence, take, valueAt, type Vector, vectorOf } from '../columns/vector.ts';
import { Frame } from '../engine/frame.ts';
import { type Slot } from '../planning/plan.ts';
import { type PlannedMaintenance } from './plan.ts';
import { type Problems } from './problems.ts';
import { type Typed } from './typed.ts';
import { overlaid } from './vectors.ts';

/** Each record's row in the primary file; in an add, its place in the order. */
export function primaryRows(frame: Frame): Rows {
  return frame.origins(sequence(frame.length))[0].rows;
}

/** The records of an add, with nothing in them yet. */
export function newRecords({ stored }: PlannedMaintenance, length: number, constants: Frame['constants']): Frame {
  const file = { name: 'those to add', index: 0, length };
  const empty = ({ format }: Slot): Vector => take(vectorOf([null], format), new Int32Array(length));
  return new Frame(length, [{ file }], constants).with(new Map(stored.map(({ slot }) => [slot, empty(slot)])));
}

/** Puts the typed values in their records. `typedAt` leads from a primary row to its place in the order. */
export function enter(
  frame: Frame,
  { form, change, stored }: PlannedMaintenance,
  typed: Typed,
  typedAt: ReadonlyMap<number, number>,
  problems: Problems,
): Frame {
  if (!typedAt.size) return frame;
  const places: [position: number, at: number][] = [];
  primaryRows(frame).forEach(
    (row, position) => typedAt.has(row) && places.push([position, typedAt.get(row) as number]),
  );
  const entered = new Map<Slot, Vector>();
  for (const each of form) {
    const [{ slot, field }, column] = [each, typed.form.get(each)];
    const isStored = stored.some((own) => own.slot === slot);
    const given = column ? places.filter(([, at]) => column[at] !== undefined) : [];
    if (column && !field.displayOnly) {
      const values = given.map(([, at]) => column[at] ?? null);
      entered.set(
        slot,
        overlaid(
          frame.vector(slot),
          given.map(([position]) => position),
          values,
          slot.format,
        ),
      );
    } else if (column && isStored && change !== 'delete') {
      // Records that were exported and come back have these fields too, which is harmless while they are the same.
      for (const [position, at] of given)
        if (column[at] !== valueAt(frame.vector(slot), position, slot.format))
          problems.add(
            { at, field: field.name, code: 'display-only' },
            () => `${field.name} is only shown, and cannot be changed.`,
          );
    }
    // What a statement may fill is judged at U.
    if (!field.required || (isStored && field.calculated)) continue;
    for (const [position, at] of places) {
      const kept = (): unknown =>
        isStored && change === 'update' ? valueAt(frame.vector(slot), position, slot.format) : null;
      if ((column?.[at] === undefined ? kept() : column[at]) === null)
        problems.add({ at, field: field.name, code: 'required' }, () => `${field.name} needs a value.`);
    }
  }
  return frame.with(entered);
}
