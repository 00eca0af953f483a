import { type Paginated } from '../pages/draw.ts';
import { escaped } from './markup.ts';
import { rowId } from './page-markup.ts';

/** The report's groups as nested lists of links, a page's worth at a time. */
export function* contents(pages: Paginated): Generator<string> {
  // The depths of the lists that are open.
  const open: number[] = [];
  yield '<nav aria-label="Contents"><details><summary>Contents</summary>\n';
  for (let index = 0; index < pages.count; index++) {
    let markup = '';
    for (const { depth, label, row } of pages.draw(index, true).bookmarks) {
      for (; open.length > 1 && open[open.length - 2] >= depth; open.pop()) markup += '</li></ol>';
      if (open.length && open[open.length - 1] >= depth) {
        open.pop();
        markup += '</li>\n';
      } else markup += '<ol>';
      open.push(depth);
      markup += `<li><a href="#${rowId(index + 1, row)}"><bdi>${escaped(label)}</bdi> <span>${index + 1}</span></a>`;
    }
    yield markup;
  }
  yield `${'</li></ol>'.repeat(open.length)}</details></nav>\n`;
}
