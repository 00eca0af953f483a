import { type SortKey } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';
import { breakKey } from './break-keys.ts';
import { type Frame } from './frame.ts';
import { orderOf, ranksOf, reversed } from './ranks.ts';

/**
 * A stable sort. A field that breaks on a part of its value is sorted by that part at its level, so that
 * deeper groups stay whole, and by the rest of its value inside the deepest group.
 */
export function sort(frame: Frame, keys: readonly SortKey[], collation: Collation): Frame {
  const grouping = keys.findLastIndex((key) => key.control) + 1;
  const rests = keys.filter((key) => key.breakOn !== undefined).map((key) => ({ ...key, breakOn: undefined }));
  const ranks = keys.toSpliced(grouping, 0, ...rests).map((key) => {
    const { vector, format } = breakKey(key, frame.vector(key.slot));
    return key.descending ? reversed(ranksOf(vector, format, collation)) : ranksOf(vector, format, collation);
  });
  return frame.take(orderOf(ranks, frame.length));
}
