import { type Rows } from '../columns/vector.ts';
import { type SortKey } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';
import { breakKey } from './break-keys.ts';
import { type Frame } from './frame.ts';
import { orderOf, placedRanks, type Ranks, ranksOf, reversed } from './ranks.ts';

function keyRanks(frame: Frame, key: SortKey, collation: Collation): Ranks {
  const placed = key.breakOn === undefined ? frame.inPlace(key.slot) : undefined;
  const ranks = placed && placedRanks(placed, frame.length, key.slot.format, collation);
  if (ranks) return ranks;
  const { vector, format } = breakKey(key, frame.vector(key.slot));
  return ranksOf(vector, format, collation);
}

/**
 * The positions after a stable sort. A field that breaks on a part of its value is sorted by that part at its level, so that
 * deeper groups stay whole, and by the rest of its value inside the deepest group.
 */
export function sortedOrder(frame: Frame, keys: readonly SortKey[], collation: Collation): Rows {
  const grouping = keys.findLastIndex((key) => key.control) + 1;
  const rests = keys.filter((key) => key.breakOn !== undefined).map((key) => ({ ...key, breakOn: undefined }));
  const ranks = keys.toSpliced(grouping, 0, ...rests).map((key) => {
    const own = keyRanks(frame, key, collation);
    return key.descending ? reversed(own) : own;
  });
  return orderOf(ranks, frame.length);
}

export function sort(frame: Frame, keys: readonly SortKey[], collation: Collation): Frame {
  return frame.sorted(sortedOrder(frame, keys, collation), keys);
}
