// Loops over the occurrences of repeating fields.
import { pickOf } from '../planning/occurrences.ts';
import { type Loop, type PickSlot } from '../planning/plan.ts';
import { descendants, type Node } from '../planning/walk.ts';
import { list } from './code.ts';
import { camelCase, singular } from './names.ts';
import { type Reader } from './reader.ts';

/** What a loop runs over, and the variable that it runs with. */
export interface Turns {
  readonly over: string;
  readonly variable: string;
}

/** The one range that a node's loops follow, if there is no other. */
export function onlyRange(loops: readonly Loop[], node: Node): PickSlot | undefined {
  if (loops.length !== 1 || loops[0].indexes.length !== 1) return undefined;
  const picks = descendants(node).flatMap((each) => (each.op === 'field' && pickOf(each.slot)) || []);
  return picks.find(({ indexes }) => indexes.includes(loops[0].indexes[0]));
}

/** A loop over the occurrences themselves. It has no turn for those that a record lacks. */
export function overValues(reader: Reader, [{ indexes }]: readonly Loop[], slot: PickSlot): Turns {
  const { name } = slot.of;
  const variable = reader.routine.names.inner().claim(camelCase(singular(name)), camelCase(`one ${name}`));
  const over = reader.picked(slot);
  reader.items.set(indexes[0], variable);
  return { over, variable };
}

/** Loops with counters, the outermost first. With `once`, each has a turn even if there is no occurrence. */
export function overPlaces(reader: Reader, loops: readonly Loop[], once = false): Turns[] {
  const names = reader.routine.names.inner();
  return loops.map(({ indexes, turns }) => {
    const counts =
      typeof turns === 'number'
        ? [String(turns)]
        : [...(once ? ['1'] : []), ...turns.map(({ slot, dimension }) => reader.length(slot, dimension))];
    const variable = names.claim('i', 'j', 'k');
    for (const index of indexes) {
      reader.items.delete(index);
      reader.turns.set(index, variable);
    }
    return { over: list('indexes(', [...new Set(counts)], ')'), variable };
  });
}

/** For a statement: over the values, where that comes to the same. */
export function turnsOf(reader: Reader, loops: readonly Loop[], node: Node): Turns[] {
  const slot = typeof loops.at(0)?.turns === 'object' && onlyRange(loops, node);
  return slot ? [overValues(reader, loops, slot)] : overPlaces(reader, loops);
}
