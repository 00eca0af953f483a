// What a page has besides its share of the blocks. Pagination measures it, and drawing prints it, from this one list.
import { type Blocks, groupOf } from './blocks.ts';
import { type Element, type Layout, tallest } from './layout.ts';
import { type Band } from './page.ts';

/** A place in the report: some rows into a piece of a block. */
export interface Position {
  readonly block: number;
  readonly piece: number;
  readonly row: number;
}

export interface PageStart extends Position {
  /** Its number is 1. */
  readonly restarts: boolean;
  /** It has too little room to repeat the groups' headers. */
  readonly isCramped: boolean;
}

export type Visit = (element: Element, index: number, kind: Band['kind']) => void;

/** The last entry that has begun to print before a position in the current block, or -1. */
export function lastEntry(layout: Layout, blocks: Blocks, { piece, row }: Position): number {
  if (!blocks.isEntry) return Math.min(blocks.at, layout.entries) - 1;
  const own = blocks.pieces.findIndex(({ kind }) => kind === 'record');
  return piece > own || (piece === own && row > 0) ? blocks.at : blocks.at - 1;
}

/** The entry up to which sums go over the page's edge at a position, if any do. */
export function forwardedEntry(layout: Layout, blocks: Blocks, start: PageStart): number | undefined {
  const { forward } = layout;
  if (!forward || !blocks.isEntry || start.restarts) return undefined;
  const entry = lastEntry(layout, blocks, start);
  return entry >= 0 && groupOf(forward.starts, entry) === groupOf(forward.starts, blocks.at) ? entry : undefined;
}

/** Visits all that stands above a page's first piece. */
export function eachAbove(layout: Layout, blocks: Blocks, start: PageStart, visit: Visit): void {
  const entry = Math.max(0, Math.min(blocks.at, layout.entries - 1));
  visit(layout.title, entry, 'title');
  if (!blocks.isListed) return;
  visit(layout.header, entry, 'headings');
  for (let depth = 0; !start.isCramped && depth < layout.groupings.length; depth++) {
    const { header, continued = header } = layout.groupings[depth];
    if (continued.length && blocks.isOpen(depth, start.piece)) visit(continued, blocks.groups[depth], 'furniture');
  }
  const forwarded = forwardedEntry(layout, blocks, start);
  if (layout.forward && forwarded !== undefined) visit(layout.forward.brought, forwarded, 'furniture');
}

/** The rows of the page's footer, with the empty one above it. */
export function footRows({ pageFooter }: Layout): number {
  return pageFooter.length && 1 + tallest(pageFooter);
}
