import { takeValues, type Values } from '../columns/occurrences.ts';
import { type Rows, sequence } from '../columns/vector.ts';
import { type Slot } from '../planning/plan.ts';
import { fileOf, rootOf } from '../planning/walk.ts';
import { ordinalSlot } from './flatten.ts';
import { type Frame } from './frame.ts';

/** For each record, a number that it shares with those that repeat its value of a primary field. Undefined for other fields. */
export function identities(frame: Frame, slot: Slot): Int32Array | undefined {
  if (fileOf(slot)?.index !== 0) return undefined;
  const [{ rows }] = frame.origins(sequence(frame.length));
  const root = rootOf(slot);
  if (root.source !== 'flat') return rows;
  const ordinals = frame.vector(ordinalSlot(root)).values as Float64Array;
  const sizes = new Int32Array((fileOf(slot)?.length ?? 0) + 1);
  rows.forEach((row, i) => (sizes[row + 1] = Math.max(sizes[row + 1], ordinals[i] + 1)));
  for (let row = 1; row < sizes.length; row++) sizes[row] += sizes[row - 1];
  return rows.map((row, i) => sizes[row] + ordinals[i]);
}

/** The values and groups with each identity once in a group or, if `running`, once in all. */
export function onceEach(
  values: Values,
  starts: Rows,
  identity: Int32Array,
  running = false,
): { values: Values; starts: Rows } {
  const lastGroup = new Int32Array(identity.reduce((most, each) => Math.max(most, each), 0) + 1);
  const [firsts, kept] = [new Int32Array(identity.length), new Int32Array(starts.length)];
  let count = 0;
  for (let group = 1; group < starts.length; group++) {
    for (let i = starts[group - 1]; i < starts[group]; i++) {
      if (running ? lastGroup[identity[i]] : lastGroup[identity[i]] === group) continue;
      lastGroup[identity[i]] = group;
      firsts[count++] = i;
    }
    kept[group] = count;
  }
  return { values: takeValues(values, firsts.subarray(0, count)), starts: kept };
}
