import { type Place } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { subscriptText } from '../language/subscripts.ts';
import { type Subscript } from '../language/syntax.ts';
import { type Checker } from './checker.ts';
import { type Index, type Loop, type PickSlot, type Slot } from './plan.ts';
import { descendants, type Node } from './walk.ts';

/** Some occurrences of a repeating slot. A dimension without an index keeps all of its own. */
export function picked(slot: Slot, given: readonly Index[], name = slot.name): Slot {
  if (slot.source === 'subfield') {
    const of = picked(slot.of, given);
    return { ...slot, name, of, dimensions: of.dimensions };
  }
  if ((slot.source !== 'file' && slot.source !== 'user') || !slot.dimensions) return slot;
  const indexes = Array.from({ length: slot.dimensions }, (_, i): Index => ({ first: 1, range: true, ...given.at(i) }));
  const { format, origin, textBecause, groups, mask, descriptor, emptyIsZero } = slot;
  const heading = slot.heading && slot.heading + name.slice(slot.name.length);
  const dimensions = indexes.filter(({ range }) => range).length || undefined;
  const inherited = { format, origin, textBecause, groups, heading, mask, descriptor, emptyIsZero };
  return { ...inherited, source: 'pick', name, of: slot, indexes, dimensions };
}

/** Whether a slot has the dimensions and, if it is a user field, the occurrences that are asked for. */
export function hasOccurrences(checker: Checker, slot: Slot, subscripts: readonly Subscript[], place: Place): boolean {
  const { name, dimensions = 0 } = slot;
  const sizes = slot.source === 'user' ? slot.sizes : undefined;
  const beyond = subscripts.findIndex(({ first, last = first }, i) => last > (sizes?.[i] ?? Infinity));
  const problem = !dimensions
    ? `${name} does not repeat, so it has no occurrences to pick.`
    : subscripts.length > dimensions
      ? `${name} has ${counted(dimensions, 'dimension')}, so it takes no more subscripts than that.`
      : beyond >= 0 &&
        `${name} has only ${counted(sizes?.[beyond] ?? 0, 'occurrence')}. Give it more in the worksheet.`;
  if (problem) checker.error('bad-index', problem, place);
  return !problem;
}

/** A slot with its subscripts, as in `BONUS(2,1:3)`. */
export function subscripted(
  checker: Checker,
  slot: Slot,
  subscripts: readonly Subscript[],
  place: Place,
): Slot | undefined {
  // A column without a single value may be a list in the next file.
  if (slot.origin === 'unknown' && !slot.dimensions) return slot;
  if (!hasOccurrences(checker, slot, subscripts, place)) return undefined;
  const indexes = subscripts.map((subscript) => ({ ...subscript, range: subscript.first !== subscript.last }));
  return picked(slot, indexes, slot.name + subscriptText(subscripts));
}

export function pickOf(slot: Slot): PickSlot | undefined {
  return slot.source === 'pick' ? slot : slot.source === 'subfield' ? pickOf(slot.of) : undefined;
}

interface Range {
  readonly slot: PickSlot;
  readonly dimension: number;
  readonly index: Index;
  /** Unknown for an open range of a file's field. */
  readonly count?: number;
}

function rangesOf(slot: PickSlot): Range[] {
  const sizes = slot.of.source === 'user' ? slot.of.sizes : undefined;
  return slot.indexes.flatMap((index, dimension) => {
    const last = index.last ?? sizes?.[dimension];
    return index.range ? [{ slot, dimension, index, count: last && last - index.first + 1 }] : [];
  });
}

function mismatch(checker: Checker, pair: readonly Range[], place: Place): undefined {
  const [a, b] = pair.map(({ slot, count }) => {
    const written = slot.of.name + subscriptText(slot.indexes);
    return count === undefined ? `${written} has as many as the record` : `${written} has ${count}`;
  });
  const message = `These ranges go pair by pair, so they need the same number of occurrences, but ${a} and ${b}.`;
  return checker.error('range-mismatch', message, place);
}

function loopOf(checker: Checker, ranges: readonly Range[], target: Slot | undefined, place: Place): Loop | undefined {
  const indexes = ranges.map(({ index }) => index);
  const known = ranges.filter(({ count }) => count !== undefined);
  const open = ranges.filter(({ count }) => count === undefined);
  const other = known.find(({ count }) => count !== known[0].count);
  if (other) return mismatch(checker, [known[0], other], place);
  if (!open.length) return { indexes, turns: known[0].count ?? 0 };
  const closed = known.find(({ index }) => index.last !== undefined);
  if (closed) return mismatch(checker, [closed, open[0]], place);
  return { indexes, turns: [...open, ...known.filter(({ slot }) => slot === target)] };
}

/**
 * The loops that the ranges in a statement or comparison need. With one loop any ranges pair up, as `A(1,1:3)` does with
 * `B(6:8)`. With two, each range belongs to the loop of its own dimension.
 */
export function checkLoops(checker: Checker, node: Node, place: Place, target?: Slot): Loop[] | undefined {
  const slots = [
    ...(target ? [target] : []),
    ...descendants(node).flatMap((each) => (each.op === 'field' ? [each.slot] : [])),
  ];
  const picks = slots.flatMap((slot) => pickOf(slot) ?? []);
  const ranges = picks.flatMap(rangesOf);
  const sets = picks.some(({ dimensions }) => dimensions === 2)
    ? [0, 1].map((own) => ranges.filter(({ dimension }) => dimension === own))
    : [ranges];
  const loops = sets.filter((set) => set.length).map((set) => loopOf(checker, set, target, place));
  return loops.every((loop) => loop !== undefined) ? loops : undefined;
}

/** A slot with each of its ranges narrowed to the first occurrence. */
export function firstOccurrence(slot: Slot): Slot {
  if (!slot.dimensions) return slot;
  if (slot.source === 'subfield') return { ...slot, of: firstOccurrence(slot.of), dimensions: undefined };
  if (slot.source !== 'pick') return firstOccurrence(picked(slot, []));
  return picked(
    slot.of,
    slot.indexes.map(({ first }) => ({ first, last: first, range: false })),
  );
}
