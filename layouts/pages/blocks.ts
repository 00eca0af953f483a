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
  at = 0;
  /** For each grouping, the group that the block is in. */
  readonly groups: Int32Array;
  /** The block's first `length` pieces. They are filled again for each block, so a long report makes no garbage. */
  readonly pieces: Piece[] = [];
  length = 0;
  private readonly layout: Layout;
  private readonly entries: number;
  /** Those of each grouping. */
  private readonly starts: Rows[] = [];

  constructor(layout: Layout, at: number) {
    this.layout = layout;
    this.entries = layout.entries;
    for (const { starts } of layout.groupings) this.starts.push(starts);
    this.count = Math.max(1, layout.entries) + layout.appendices.length;
    this.groups = new Int32Array(layout.groupings.length);
    this.seek(at);
  }

  seek(at: number): void {
    this.at = at;
    for (let level = 0; level < this.starts.length; level++) this.groups[level] = groupOf(this.starts[level], at);
    this.fill();
  }

  get isEntry(): boolean {
    return this.at >= 0 && this.at < this.entries;
  }

  /** Whether the columns' headings stand above it, as they do not above the preface or an appendix. */
  get isListed(): boolean {
    return this.at >= 0 && this.at < Math.max(1, this.entries);
  }

  /** `skipped` blocks in between must be bare. */
  next(skipped = 0): void {
    const { starts, groups } = this;
    this.at += 1 + skipped;
    for (let level = 0; level < starts.length; level++)
      if (this.at && this.at <= this.entries && starts[level][groups[level] + 1] === this.at) groups[level]++;
    this.fill();
  }

  /** How many of the blocks after this one are a bare entry, with no header, total or gap. */
  bareAhead(): number {
    if (!this.isEntry) return 0;
    const deepest = this.starts.length - 1;
    const end = deepest < 0 ? this.entries : this.starts[deepest][this.groups[deepest] + 1];
    return Math.max(0, end - this.at - 2);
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
    for (let at = 0; at < this.length; at++) {
      const own = this.pieces[at];
      if (own.depth === depth && own.kind === (at < piece ? 'total' : 'group')) return false;
    }
    return this.isEntry;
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
