import { type BreakLevel, type Result, type Rows } from '../../core/index.ts';
import { groupOf } from '../pages/blocks.ts';
import { type Item } from '../pages/layout.ts';

/** Each group's first entry of the list, then the number of entries. A summary has an entry for each deepest group. */
export function entryStarts(level: BreakLevel['level'] | undefined, { levels, summary, count }: Result): Rows {
  const [own, deepest] = [levels.find((each) => each.level === level), summary ? levels.at(-1) : undefined];
  const entries = deepest ? deepest.starts.length - 1 : summary ? Math.sign(count) : count;
  if (!own || !deepest) return own?.starts ?? Int32Array.of(0, entries);
  return own.starts.map((start) => (start === deepest.starts[entries] ? entries : groupOf(deepest.starts, start)));
}

/** Whether an entry goes on with the group of the one before it. */
export function goesOn(starts: Rows): (index: number) => boolean {
  const firsts = new Uint8Array((starts[starts.length - 1] >> 3) + 1);
  for (let group = 0; group < starts.length; group++) firsts[starts[group] >> 3] |= 1 << (starts[group] & 7);
  return (index) => (firsts[index >> 3] & (1 << (index & 7))) === 0;
}

/** Whether a line of a summary is in the same group as the one above it. */
export function summaryRepeats(level: BreakLevel['level'] | undefined, result: Result): Item['repeats'] {
  return goesOn(entryStarts(level, result));
}
