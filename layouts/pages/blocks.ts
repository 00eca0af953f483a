import { type Rows } from '../../core/index.ts';
import { type Element, type Layout } from './layout.ts';

/** The group that holds an entry. */
function groupOf(starts: Rows, entry: number): number {
  let [low, high] = [0, starts.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (starts[middle] <= entry) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * Walks a report block by block. A block is an entry of the list with the headers before it and the
 * totals after it. It moves to the next page whole, so no header or total is ever stranded.
 */
export class Blocks {
  /** The entries, or the ending alone; then the appendix, if there is one. */
  readonly count: number;
  at: number;
  private readonly layout: Layout;
  private readonly groups: number[];

  constructor(layout: Layout, at: number) {
    this.layout = layout;
    this.count = Math.max(1, layout.entries) + Math.sign(layout.appendix.length);
    this.at = at;
    this.groups = layout.groupings.map(({ starts }) => groupOf(starts, at));
  }

  next(): void {
    const { groupings } = this.layout;
    this.at++;
    for (let level = 0; level < groupings.length; level++)
      if (groupings[level].starts[this.groups[level] + 1] === this.at) this.groups[level]++;
  }

  /** How many of the blocks after this one are a bare entry, with no header, total or gap. */
  bareAhead(): number {
    const { groupings, entries } = this.layout;
    const end = groupings.at(-1)?.starts[this.groups[groupings.length - 1] + 1] ?? entries;
    return Math.max(0, Math.min(end, entries) - this.at - 2);
  }

  /** Empty lines before this block, unless it starts a page. */
  gap(): number {
    const { groupings, entries } = this.layout;
    if (this.at >= entries) return 1;
    for (let level = 0; level < groupings.length; level++) {
      if (groupings[level].spaced && groupings[level].starts[this.groups[level]] === this.at) return 1;
    }
    return 0;
  }

  /** Visits the block's elements in order. At the top of a page, the headers of its groups print again. */
  each(atTop: boolean, visit: (element: Element, index: number, atTop: boolean) => void): void {
    const { at, groups } = this;
    const { groupings, entries, list, ending, appendix } = this.layout;
    if (at >= entries) return visit(at ? appendix : ending, 0, atTop);
    for (let level = 0; level < groupings.length; level++) {
      const { header, starts } = groupings[level];
      if (header.length && (atTop || starts[groups[level]] === at)) visit(header, groups[level], atTop);
    }
    visit(list, at, atTop);
    for (
      let level = groupings.length - 1;
      level >= 0 && groupings[level].starts[groups[level] + 1] === at + 1;
      level--
    ) {
      visit(groupings[level].footer, groups[level], atTop);
    }
    if (at === entries - 1) visit(ending, 0, atTop);
  }
}
