import { type Result } from '../../core/index.ts';
import { fixedContent } from '../cells/cell.ts';
import { Pages } from '../pages/draw.ts';
import { type Layout } from '../pages/layout.ts';
import { paginate } from '../pages/paginate.ts';
import { paperFor } from '../pages/paper.ts';
import { listBody } from './list.ts';
import { type Sheet } from './sheet.ts';
import { summaryBody } from './summary.ts';

/** What lies under the top of the page. */
export type Body = Pick<Layout, 'entries' | 'list' | 'groupings' | 'ending'> & { readonly sheet: Sheet };

/** Lays a result out as the worksheet implies, and counts its pages. */
export function standardPages(result: Result): Pages {
  const folio = { number: 0, count: 0 };
  const optionsPath = [...result.path, 'options'];
  const { sheet, ...body } = (result.summary ? summaryBody : listBody)(result, folio, optionsPath);
  const layout: Layout = {
    ...body,
    ...sheet.top(result),
    ending: result.count
      ? body.ending
      : [{ items: [sheet.across(fixedContent('There are no records to report.'), 'plain')] }],
    title: result.title,
    paper: paperFor(sheet.grid.width, result.options),
    folio,
    characters: sheet.characters,
  };
  return new Pages(layout, paginate(layout, optionsPath));
}
