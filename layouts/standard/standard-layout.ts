import { type Path, refuseManyPages, type Result } from '../../core/index.ts';
import { chartElement } from '../charts/chart-element.ts';
import { partsOf } from '../designed/parts.ts';
import { letterPages } from '../letters/letter-pages.ts';
import { lookNamed } from '../looks/look.ts';
import { Pages, type Paginated } from '../pages/draw.ts';
import { footRows } from '../pages/furniture.ts';
import { type Element, type Folio, type Layout, type Parts, tallest } from '../pages/layout.ts';
import { paginate } from '../pages/paginate.ts';
import { checkMargins, paperFor } from '../pages/paper.ts';
import { tabularBodies } from '../tabular/tabular-bodies.ts';
import { verticalBody } from '../vertical/vertical-body.ts';
import { continuedColumns } from '../wide/continued-columns.ts';
import { sideBySide } from '../wide/side-by-side.ts';
import { whenTooWide, widestSheet } from './columns.ts';
import { listBody } from './list.ts';
import { type Sheet } from './sheet.ts';
import { summaryBody } from './summary.ts';

/** What lies under the title. */
export interface Body extends Pick<Parts, 'entries' | 'list' | 'groupings' | 'ending'> {
  readonly sheet: Sheet;
  /** Says what the figures are, on each page. */
  readonly caption?: string;
  /** Lines above the columns' own headings. */
  readonly overHeadings?: Element;
  /** The result with a field for each occurrence that prints across, as its columns know them. */
  readonly spread?: Result;
}

/** The standard body of each panel, with the result that it shows. Only a report too wide for its sheet has several. */
export function bodiesOf(result: Result, folio: Folio): { body: Body; result: Result }[] {
  const { options, tabular, summary, design } = result;
  const optionsPath: Path = [...result.path, 'options'];
  if (tabular) return tabularBodies(result, tabular, optionsPath).map((body) => ({ body, result }));
  if (!summary && result.type === 'vertical') return [{ body: verticalBody(result, folio, optionsPath), result }];
  const bodyOf = (own: Result, least = 0): Body =>
    summary ? summaryBody(own, optionsPath) : listBody(own, folio, optionsPath, least);
  // A designed list has its own columns, whatever room the worksheet's would need.
  if (design?.spec.list?.items)
    return [{ body: bodyOf({ ...result, options: { ...options, tooWide: 'enlarge' } }), result }];
  const [body, room] = [bodyOf(result), widestSheet(options)];
  // Designed headings and totals have columns of their own, which cannot be shared out among sheets.
  const isPinned = design?.elements.some(({ kind, items }) => items && /^(header|footers|.*Forward)$/.test(kind));
  if (isPinned || body.sheet.grid.width <= room || whenTooWide(options) !== 'continue') return [{ body, result }];
  const panels = continuedColumns(summary ? result : (body.spread ?? result), body.sheet.grid, room);
  return panels.map((panel, i) => {
    const own = { ...panel, options: { ...options, lineSize: room, tooWide: 'enlarge' as const } };
    return { body: { ...bodyOf(own, room), caption: `Columns, part ${i + 1} of ${panels.length}` }, result: panel };
  });
}

function withoutEmptyLines(parts: Parts): Parts {
  const list = parts.list.map((line) => (line.items.some(({ cell }) => cell) ? { ...line, optional: true } : line));
  const moved = <T>(map?: ReadonlyMap<Element, T>): Map<Element, T> =>
    new Map(Array.from(map ?? [], ([element, value]) => [element === parts.list ? list : element, value]));
  return { ...parts, list, newPages: moved(parts.newPages), paths: moved(parts.paths) };
}

function laidOut(result: Result, digits: number): Pages {
  const { options, path, title, design } = result;
  const [folio, look] = [{ number: 0, count: 0, digits }, lookNamed(design?.spec.look)];
  const all = sideBySide(bodiesOf(result, folio).map((panel) => partsOf(panel.body, panel.result, folio)));
  const parts = options.suppressEmptyLines ? withoutEmptyLines(all) : all;
  const plain: Layout = { ...parts, folio, paper: paperFor(parts.width, options, look) };
  const characters = new Set(parts.characters);
  const room = plain.paper.rows - tallest(plain.title) - footRows(plain) - tallest(plain.forward?.carried ?? []);
  const chart = chartElement(result, parts.width, room, characters);
  const layout = chart.length ? { ...plain, characters, appendices: [chart, ...plain.appendices] } : plain;
  return new Pages(layout, paginate(layout, [...path, 'options']), title, look);
}

function pagesOf(result: Result): Paginated {
  checkMargins(result.options, [...result.path, 'options']);
  if (result.letter) return letterPages(result);
  // Page numbers need their room before the pages can be counted. Only records taller than a page beat this guess.
  const records = result.tabular ? result.tabular.grand.starts[1] : result.count;
  for (let digits = Math.max(2, String(records).length); ;) {
    const pages = laidOut(result, digits);
    if (String(pages.count).length <= digits) return pages;
    digits = String(pages.count).length;
  }
}

/** Lays a result out as its worksheet and its layout say, and counts its pages. */
export function standardPages(result: Result): Paginated {
  const pages = pagesOf(result);
  refuseManyPages(result, pages.count);
  return pages;
}
