import { fault, type Path } from '../../core/index.ts';
import { Blocks } from './blocks.ts';
import { splitBlock } from './split-block.ts';
import { type Element, heightOf, type Layout, variesInHeight } from './layout.ts';

/** Where a page starts: at a block and, if that block is taller than a page, some lines into it. */
export interface PageStart {
  readonly block: number;
  readonly skipped: number;
}

/** Finds where every page starts, without formatting a value. */
export function paginate(layout: Layout, optionsPath: Path): PageStart[] {
  const top = heightOf(layout.top)(0, true);
  const room = layout.paper.rows - top;
  if (room < 1) {
    const message = `The title and the headings take ${top} lines, which leaves no room on a page of ${layout.paper.rows}. Set pageSize to ${top + 1} or more.`;
    throw fault('page-size', message, { path: [...optionsPath, 'pageSize'] });
  }
  const elements = [
    layout.list,
    layout.ending,
    layout.appendix,
    ...layout.groupings.flatMap(({ header, footer }) => [header, footer]),
  ];
  const heights = new Map(elements.map((element) => [element, heightOf(element)]));
  const listHeight = heightOf(layout.list);
  const evenHeight = variesInHeight(layout.list) ? 0 : layout.list.length;
  let height = 0;
  const measure = (element: Element, index: number, atTop: boolean): void => {
    height += element === layout.list ? listHeight(index, atTop) : (heights.get(element)?.(index, atTop) ?? 0);
  };

  const starts: PageStart[] = [];
  let free = 0;
  for (const blocks = new Blocks(layout, 0); blocks.at < blocks.count; blocks.next()) {
    height = blocks.gap();
    blocks.each(false, measure);
    if (height <= free) free -= height;
    else {
      height = 0;
      blocks.each(true, measure);
      const cuts = height > room ? splitBlock(blocks, layout.list, room) : [0];
      for (const skipped of cuts) starts.push({ block: blocks.at, skipped });
      free = room - (height - cuts[cuts.length - 1]);
    }
    // Entries of one height fill the rest of the page without being looked at.
    const bare = evenHeight ? Math.min(blocks.bareAhead(), Math.floor(Math.max(0, free) / evenHeight)) : 0;
    blocks.at += bare;
    free -= bare * evenHeight;
  }
  return starts;
}
