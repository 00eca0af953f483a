import { type Rows } from '../../core/index.ts';
import { type Element, type Layout } from './layout.ts';
import { type Band } from './page.ts';

/** The group that holds an entry. */
export function groupOf(starts: Rows, entry: number): number {
  let [low, high] = [0, starts.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (starts[middle] <= entry) low = middle;
    else high = middle;
  }
  return low;
}

/** One printing of an element. `depth` is that of its grouping, or -1 if it has none. */
export interface Piece {
  element: Element;
  index: number;
  kind: Extract<Band['kind'], 'group' | 'record' | 'total' | 'text'>;
  depth: number;
}

/** The block of the preface. */
export const PREFACE = -1;

/**
 * Walks a report block by block. A block is an entry of the list with the headers before it and the
 * totals after it. It moves to the next page whole, so no header or total is ever stranded.
 */
export class Blocks {
  /** The entries, or the ending alone; then the appendices. */
  readonly count: number;
  at: number;
  /** For each grouping, the group that the block is in. */
  readonly groups: number[];
  /** The block's first `length` pieces. They are filled again for each block, so a long report makes no garbage. */
  readonly pieces: Piece[] = [];
  length = 0;
  private readonly layout: Layout;

  constructor(layout: Layout, at: number) {
    this.layout = layout;
    this.count = Math.max(1, layout.entries) + layout.appendices.length;
    this.at = at;
    this.groups = layout.groupings.map(({ starts }) => groupOf(starts, at));
    this.fill();
  }

  get isEntry(): boolean {
    return this.at >= 0 && this.at < this.layout.entries;
  }

  /** Whether the columns' headings stand above it, as they do not above the preface or an appendix. */
  get isListed(): boolean {
    return this.at >= 0 && this.at < Math.max(1, this.layout.entries);
  }

  /** `skipped` blocks in between must be bare. */
  next(skipped = 0): void {
    const { groupings } = this.layout;
    this.at += 1 + skipped;
    for (let level = 0; level < groupings.length; level++)
      if (this.at && groupings[level].starts[this.groups[level] + 1] === this.at) this.groups[level]++;
    this.fill();
  }

  /** How many of the blocks after this one are a bare entry, with no header, total or gap. */
  bareAhead(): number {
    const { groupings, entries } = this.layout;
    const end = groupings.at(-1)?.starts[this.groups[groupings.length - 1] + 1] ?? entries;
    return this.at < 0 ? 0 : Math.max(0, Math.min(end, entries) - this.at - 2);
  }

  /** Empty lines before this block, unless it starts a page. */
  gap(): number {
    const { groupings } = this.layout;
    if (this.at <= 0) return 0;
    if (!this.isEntry) return 1;
    for (let level = 0; level < groupings.length; level++) {
      if (groupings[level].spaced && groupings[level].starts[this.groups[level]] === this.at) return 1;
    }
    return 0;
  }

  /** Whether a group's header is printed, and its footer is not, before one of the block's pieces starts. */
  isOpen(depth: number, piece: number): boolean {
    const own = (kind: Piece['kind']): number =>
      this.pieces.findIndex((each, i) => i < this.length && each.depth === depth && each.kind === kind);
    return this.isEntry && own('group') < piece && (own('total') < 0 || own('total') >= piece);
  }

  private add(element: Element, index: number, kind: Piece['kind'], depth = -1): void {
    const piece = (this.pieces[this.length++] ??= { element, index, kind, depth });
    piece.element = element;
    piece.index = index;
    piece.kind = kind;
    piece.depth = depth;
  }

  private fill(): void {
    const { at, groups } = this;
    const { preface, groupings, entries, list, ending, appendices } = this.layout;
    this.length = 0;
    if (at >= this.count) return;
    if (!this.isEntry)
      return this.add(at < 0 ? preface : at ? appendices[at - Math.max(1, entries)] : ending, 0, 'text');
    for (let depth = 0; depth < groupings.length; depth++)
      if (groupings[depth].starts[groups[depth]] === at)
        this.add(groupings[depth].header, groups[depth], 'group', depth);
    this.add(list, at, 'record');
    for (let depth = groupings.length - 1; depth >= 0 && groupings[depth].starts[groups[depth] + 1] === at + 1; depth--)
      this.add(groupings[depth].footer, groups[depth], 'total', depth);
    if (at === entries - 1) this.add(ending, 0, 'total');
  }
}
