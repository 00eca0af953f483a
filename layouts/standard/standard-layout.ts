import { type Result } from '../../core/index.ts';
import { fixedContent } from '../cells/cell.ts';
import { letterPages } from '../letters/letter-pages.ts';
import { Pages } from '../pages/draw.ts';
import { type Layout } from '../pages/layout.ts';
import { paginate } from '../pages/paginate.ts';
import { paperFor } from '../pages/paper.ts';
import { listBody } from './list.ts';
import { pageTop } from './page-top.ts';
import { type Sheet } from './sheet.ts';
import { summaryBody } from './summary.ts';

/** What lies under the top of the page. */
export type Body = Pick<Layout, 'entries' | 'list' | 'groupings' | 'ending'> & { readonly sheet: Sheet };

function laidOut(result: Result, digits: number): Pages {
  const folio = { number: 0, count: 0, digits };
  const optionsPath = [...result.path, 'options'];
  const { sheet, ...body } = result.summary ? summaryBody(result, optionsPath) : listBody(result, folio, optionsPath);
  const layout: Layout = {
    ...body,
    ...pageTop(sheet, result, folio),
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

/** Lays a result out as the worksheet implies, and counts its pages. */
export function standardPages(result: Result): Pages {
  if (result.letter) return letterPages(result);
  // Page numbers need their room before the pages can be counted. Only records taller than a page beat this guess.
  let pages = laidOut(result, Math.max(2, String(result.count).length));
  while (String(pages.count).length > pages.layout.folio.digits) pages = laidOut(result, String(pages.count).length);
  return pages;
}
