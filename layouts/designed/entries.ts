import { type BreakLevel, parentGroups, type Result, type Rows, sequence } from '../../core/index.ts';
import { type Item } from '../pages/layout.ts';

/** Each group's first entry of the list, then the number of entries. A summary has an entry for each deepest group. */
export function entryStarts(level: BreakLevel['level'] | undefined, { levels, summary, count }: Result): Rows {
  const [own, deepest] = [levels.find((each) => each.level === level), summary ? levels.at(-1) : undefined];
  const entries = deepest ? deepest.starts.length - 1 : summary ? Math.sign(count) : count;
  if (!own || !deepest) return own?.starts ?? Int32Array.of(0, entries);
  const groups = parentGroups(deepest, own);
  return sequence(entries + 1).filter((entry) => entry === entries || groups[entry] !== groups[entry - 1]);
}

/** Whether a line of a summary is in the same group as the one above it. */
export function summaryRepeats(level: BreakLevel['level'] | undefined, result: Result): Item['repeats'] {
  const starts = new Set(entryStarts(level, result));
  return (index) => !starts.has(index);
}
