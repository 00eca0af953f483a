import { type Path, type Result } from '../../core/index.ts';
import { fixedContent } from '../cells/cell.ts';
import { letterPages } from '../letters/letter-pages.ts';
import { Pages, type Paginated } from '../pages/draw.ts';
import { type Element, type Folio, type Layout } from '../pages/layout.ts';
import { paginate } from '../pages/paginate.ts';
import { paperFor } from '../pages/paper.ts';
import { tabularBodies } from '../tabular/tabular-bodies.ts';
import { verticalBody } from '../vertical/vertical-body.ts';
import { listBody } from './list.ts';
import { pageTop } from './page-top.ts';
import { type Sheet } from './sheet.ts';
import { summaryBody } from './summary.ts';

/** What lies under the title. */
export interface Body extends Pick<Layout, 'entries' | 'list' | 'groupings' | 'ending'> {
  readonly sheet: Sheet;
  /** Says what the figures are, on each page. */
  readonly caption?: string;
  /** Lines above the columns' own headings. */
  readonly overHeadings?: Element;
}

function bodiesOf(result: Result, folio: Folio, optionsPath: Path): Body[] {
  if (result.tabular) return tabularBodies(result, result.tabular, optionsPath);
  if (result.summary) return [summaryBody(result, optionsPath)];
  return [(result.type === 'vertical' ? verticalBody : listBody)(result, folio, optionsPath)];
}

/** The pages of several layouts, one after another, numbered through. */
function inTurn(parts: readonly Pages[], folio: Folio): Paginated {
  folio.count = parts.reduce((sum, { count }) => sum + count, 0);
  const characters = new Set(parts.flatMap(({ layout }) => [...layout.characters]));
  return {
    layout: { ...parts[0].layout, characters },
    count: folio.count,
    draw(index) {
      let [part, own] = [0, index];
      while (own >= parts[part].count) own -= parts[part++].count;
      folio.number = index + 1;
      return parts[part].draw(own);
    },
  };
}

function laidOut(result: Result, digits: number): Paginated {
  const folio = { number: 0, count: 0, digits };
  const optionsPath = [...result.path, 'options'];
  const parts = bodiesOf(result, folio, optionsPath).map((body, i, { length }) => {
    const { sheet, entries, list, groupings } = body;
    const { top, appendix } = pageTop(body, result, folio);
    const layout: Layout = {
      ...{ top, entries, list, groupings },
      appendix: i + 1 < length ? [] : appendix,
      ending: result.count
        ? body.ending
        : [{ items: [sheet.across(fixedContent('There are no records to report.'), 'plain')] }],
      title: result.title,
      paper: paperFor(sheet.grid.width, result.options),
      // It counts its own pages, but prints the report's numbers.
      folio: { ...folio },
      characters: sheet.characters,
    };
    return new Pages(layout, paginate(layout, optionsPath));
  });
  return inTurn(parts, folio);
}

/** Lays a result out as the worksheet implies, and counts its pages. */
export function standardPages(result: Result): Paginated {
  if (result.letter) return letterPages(result);
  // Page numbers need their room before the pages can be counted. Only records taller than a page beat this guess.
  const records = result.tabular ? result.tabular.grand.starts[1] : result.count;
  for (let digits = Math.max(2, String(records).length); ;) {
    const pages = laidOut(result, digits);
    if (String(pages.count).length <= digits) return pages;
    digits = String(pages.count).length;
  }
}
