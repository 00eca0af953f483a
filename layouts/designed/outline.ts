import {
  carriedLevel,
  claimOf,
  type ElementKind,
  type ElementSpec,
  elementsOf as writtenElements,
  FanfoldError,
  isForward,
  type ItemSpec,
  itemsOf,
  type LayoutSpec,
  linesOf,
  placeItems,
  readText,
  type Result,
} from '../../core/index.ts';
import { widestLine } from '../cells/wrap.ts';
import { lookNamed } from '../looks/look.ts';
import { type Folio } from '../pages/layout.ts';
import { paperFor } from '../pages/paper.ts';
import { bodiesOf } from '../standard/standard-layout.ts';
import { type Elements, elementsOf, isElement, type Level } from './elements.ts';
import { type LocatedItem, standardItems } from './standard-items.ts';

export interface ElementOutline {
  readonly kind: ElementKind;
  readonly level?: number | 'grand';
  /** The heading of the level's control field. */
  readonly control?: string;
  /** Its keys under `layout`. */
  readonly path: readonly string[];
  /** The notebook gives its items, and these are they, in order. Otherwise they print what prints now. */
  readonly designed: boolean;
  readonly lines: number;
  readonly items: readonly LocatedItem[];
}

/** A report's elements as plain data, in the order in which they print. */
export interface Outline {
  readonly width: number;
  readonly rows: number;
  readonly elements: readonly ElementOutline[];
}

/** The length of a field that nothing is known of. */
const UNKNOWN = 10;

export function firstFolio({ tabular, count }: Result): Folio {
  return { number: 0, count: 0, digits: Math.max(2, String(tabular ? tabular.grand.starts[1] : count).length) };
}

function placesIn({ levels, tabular }: Result, carries: boolean): [ElementKind, Level?][] {
  if (tabular) return [['title'], ['preface'], ['header'], ['pageFooter'], ['appendix']];
  const all: [ElementKind, Level?][] = [
    ['title'],
    ['preface'],
    ['header'],
    ['broughtForward'],
    ...levels.map(({ level }): [ElementKind, Level] => ['headers', level]),
    ['list'],
    ...levels.toReversed().map(({ level }): [ElementKind, Level] => ['footers', level]),
    ['footers', 'grand'],
    ['carriedForward'],
    ['pageFooter'],
    ['appendix'],
  ];
  return all.filter(([kind]) => carries || !isForward(kind));
}

/** The elements of the first sheet, and those of all the columns on one. They differ only for a report that is too wide. */
function sheetsOf(result: Result): [first: Elements, whole: Elements] {
  const folio = firstFolio(result);
  const enlarged = { ...result, options: { ...result.options, tooWide: 'enlarge' as const } };
  let bodies;
  try {
    bodies = bodiesOf(result, folio);
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    bodies = bodiesOf({ ...enlarged, options: { ...enlarged.options, lineSize: undefined } }, folio);
  }
  const first = elementsOf(bodies[0].body, bodies[0].result, folio);
  if (bodies.length === 1 || !result.design || result.tabular) return [first, first];
  // So the columns lie once an element that depends on them is designed.
  const pin = { kind: 'header' as const, spec: {}, path: [], items: [], isSites: false };
  const [{ body }] = bodiesOf({ ...result, design: { ...result.design, elements: [pin] } }, folio);
  return [first, elementsOf(body, result, folio)];
}

/** Places the items of an element that could not be checked, with the lengths that the worksheet suggests. */
function guessed(kind: ElementKind, spec: ElementSpec, { sheet: { grid } }: Elements): LocatedItem[] {
  const lengthOf = (name: string): number =>
    grid.columns.find(({ fields = [] }) => fields.some((field) => field.name.toUpperCase() === name.toUpperCase()))
      ?.width ?? UNKNOWN;
  const widthOf = ({ text, field, heading, rule }: ItemSpec): number => {
    if (text === undefined) return rule ? 1 : lengthOf(field ?? heading ?? '');
    const parts = readText(text).map((part) =>
      typeof part === 'string' ? part : ' '.repeat(part.kind === 'field' ? lengthOf(part.name) : 1),
    );
    return Math.max(1, widestLine(parts.join('')));
  };
  const items = itemsOf({ kind, spec, path: [] });
  const claims = items.map((item) =>
    claimOf(item, [widthOf(item.spec), Math.min(UNKNOWN, widthOf(item.spec)), 1], kind === 'list'),
  );
  const { extents } = placeItems(claims, grid.width);
  return items.map(({ spec: own, line }, i) => ({ ...own, line, column: extents[i].x + 1, length: extents[i].width }));
}

/** For a layout with faults, give the result of its transaction without it, and then that `layout`. */
export function outlineOf(result: Result, layout?: LayoutSpec): Outline {
  const { design, options } = result;
  const look = lookNamed(layout?.look ?? design?.spec.look);
  if (result.letter) return { width: 0, rows: 0, elements: [] };
  const [first, whole] = sheetsOf(result);
  const given = writtenElements(layout ?? {}, []);
  const carries = Boolean(design?.carried ?? carriedLevel(layout ?? {}));
  const elements = placesIn(result, carries).map(([kind, level]): ElementOutline => {
    const all = /^(header|list|footers|.*Forward)$/.test(kind) ? whole : first;
    const [own, checked] = [given.find(isElement(kind, level)), design?.elements.find(isElement(kind, level))];
    const key = (own ?? checked)?.path.at(-1) ?? level;
    const about = {
      kind,
      level,
      control: result.levels.find((each) => each.level === level)?.control?.field.heading,
      path: level ? [kind, String(key)] : [kind],
    };
    const placed = all.placed.find(({ element }) => isElement(kind, level)(element));
    const { spec = {} } = own ?? checked ?? {};
    if (
      placed &&
      (!layout || (placed.element.isSites && !own) || JSON.stringify(placed.element.spec) === JSON.stringify(own?.spec))
    ) {
      const items = placed.items.map(({ item, x, width }) => ({
        ...item.spec,
        line: item.line,
        column: x + 1,
        length: width,
      }));
      return { ...about, designed: !placed.element.isSites, lines: linesOf(spec, placed.element.items ?? []), items };
    }
    if (own?.spec.items)
      return { ...about, designed: true, lines: linesOf(spec, itemsOf(own)), items: guessed(kind, spec, all) };
    const lines = kind === 'header' && result.tabular ? [] : all.standard(kind, level);
    return {
      ...about,
      designed: false,
      lines: Math.max(lines.length, spec.lines ?? 0),
      items: standardItems(lines, kind, level, all.sheet, result),
    };
  });
  const width = elements
    .flatMap(({ items }) => items)
    .reduce((most, { column, length }) => Math.max(most, column + length - 1), whole.sheet.grid.width);
  return { width, rows: paperFor(first.sheet.grid.width, options, look).rows, elements };
}
