// Every element of a report: placed if it is designed, and else as the worksheet and the list's columns make it.
import { type DesignElement, type ElementKind, isValue, type Result } from '../../core/index.ts';
import { type Element, type Folio } from '../pages/layout.ts';
import { capacity, FONT_SIZES } from '../pages/paper.ts';
import { LEAST_WIDTH, widestSheet } from '../standard/columns.ts';
import { keyLine } from '../standard/list.ts';
import { headings, standardTitle } from '../standard/page-top.ts';
import { Sheet } from '../standard/sheet.ts';
import { type Body } from '../standard/standard-layout.ts';
import { isAlwaysHidden } from './attributes.ts';
import { followingTotals, headedColumns, listColumns } from './following.ts';
import { standardForward } from './forward.ts';
import { measured, type Placed, placeList, placeUnder } from './placing.ts';
import { standardItems } from './standard-items.ts';

export type Level = DesignElement['level'];

export interface Elements {
  readonly sheet: Sheet;
  readonly placed: readonly Placed[];
  /** What an element is if it is not designed. */
  standard(kind: ElementKind, level?: Level): Element;
}

export function isElement(
  kind: ElementKind,
  level?: Level,
): (element: Pick<DesignElement, 'kind' | 'level'>) => boolean {
  return (element) => element.kind === kind && element.level === level;
}

/** Whether a designed list still has the standard one's fields in their places, so that its header and totals still fit. */
function isUnmoved({ items }: Placed, { list, sheet }: Body, result: Result): boolean {
  const print = (specs: readonly Partial<ReturnType<typeof standardItems>[number]>[]): string =>
    specs
      .filter(({ field }) => field)
      .map(({ line, column, length, field, function: name, mask, decimals, align }) =>
        JSON.stringify([line, column, length, field, name, mask, decimals, align]),
      )
      .sort()
      .join();
  const own = items
    .filter(({ item }) => !isAlwaysHidden(item.spec))
    .map(({ item, x, width }) => ({ ...item.spec, line: item.line, column: x + 1, length: width }));
  return print(own) === print(standardItems(list, 'list', undefined, sheet, result));
}

/** Rules and grounds across the whole of a narrower grid go across this one. */
function widened(element: Element, from: number, width: number): Element {
  if (from === width) return element;
  return element.map((line) => ({
    ...line,
    items: line.items.map((item) => (!item.cell && !item.column && item.width === from ? { ...item, width } : item)),
  }));
}

export function elementsOf(body: Body, result: Result, folio: Folio): Elements {
  const { options, design, levels, grand, summary, tabular } = result;
  const all = (design?.elements ?? []).filter(({ items }) => items).map((element) => measured(element, result, folio));
  const others = all.filter(({ element }) => element.kind !== 'list');
  const [draft] = all
    .filter((each) => !others.includes(each))
    .map((each) => placeList(each, others, widestSheet(options), false, result)) as (Placed | undefined)[];
  const moved = draft && !isUnmoved(draft, body, result) ? draft : undefined;
  const follows = moved && (summary || result.type !== 'vertical');
  const own = follows ? listColumns(moved, result) : undefined;
  const columns = own ?? body.sheet.grid.columns;
  const usual = follows
    ? Math.min(options.lineSize ?? capacity(options, false, FONT_SIZES.upright), LEAST_WIDTH)
    : body.sheet.grid.width;
  const least = Math.max(usual, draft?.end ?? 0);
  const width = others.reduce(
    (most, each) => Math.max(most, placeUnder(each, columns, least, false, result).end),
    least,
  );
  const placed = [
    ...(draft ? [placeList(draft, [], width, true, result)] : []),
    ...others.map((each) => placeUnder(each, columns, width, true, result)),
  ];
  const sheet = new Sheet({ columns, width }, follows ? undefined : body.sheet);
  const kept = (element: Element = []): Element => widened(element, body.sheet.grid.width, width);

  const groupElement = (kind: 'headers' | 'footers', level: Level): Element => {
    const depth = levels.findIndex((each) => each.level === level);
    const [breaks, grouping] = [depth < 0 ? grand : levels[depth], depth < 0 ? undefined : body.groupings.at(depth)];
    if (!own) return kept(kind === 'headers' ? grouping?.header : depth < 0 ? body.ending : grouping?.footer);
    // The deepest totals of a summary are its list.
    if (!breaks || (summary && breaks === (levels.at(-1) ?? grand))) return [];
    if (kind === 'footers') return followingTotals(sheet, breaks, own, result);
    const { control } = breaks;
    const names = (some: readonly Placed[]): boolean =>
      some.some(({ items }) =>
        items.some(({ item }) => item.pieces.some((piece) => isValue(piece) && piece.listed === control?.field)),
      );
    // A control field that prints nowhere would leave its groups unnamed.
    return control && !names(control.field.sequence ? placed : placed.slice(0, 1))
      ? keyLine(sheet, control, result)
      : [];
  };
  const header = (): Element => {
    const headed = own ? new Sheet({ columns: headedColumns(own, width), width }, sheet) : sheet;
    return [...kept(body.overHeadings), ...headings(headed), sheet.rule('heavy-rule')];
  };
  const standard = (kind: ElementKind, level?: Level): Element => {
    if (kind === 'headers' || kind === 'footers')
      return tabular ? kept(level === 'grand' ? body.ending : []) : groupElement(kind, level);
    if (kind === 'broughtForward' || kind === 'carriedForward') return standardForward(sheet, result)[kind];
    if (kind === 'title') return standardTitle(sheet, result, folio).title;
    return kind === 'header' ? header() : kind === 'list' ? kept(body.list) : [];
  };
  return { sheet, placed, standard };
}
