// Makes the lines of a designed element from its placed items.
import {
  counted,
  type DesignItem,
  type Diagnostic,
  type Extent,
  isValue,
  linesOf,
  linesOfItem,
  quoted,
  type Result,
  warning,
} from '../../core/index.ts';
import { type Cell } from '../cells/cell.ts';
import { OccurrenceLines } from '../cells/occurrences.ts';
import { type Item, item as itemAt, type Line } from '../pages/layout.ts';
import { type ShadeStyle, type TextStyle, type Total } from '../pages/page.ts';
import { repeatTest } from '../standard/list.ts';
import { type Sheet } from '../standard/sheet.ts';
import { attributesFor, hasFunction, isAlwaysHidden, mayBe, usualStyle } from './attributes.ts';
import { type Placed, type PlacedItem } from './placing.ts';
import { type Loss, valueOf } from './printing.ts';
import { summaryRepeats } from './entries.ts';

export interface Canvas {
  readonly sheet: Sheet;
  readonly result: Result;
  /** Collects what did not print whole. */
  readonly warnings: Diagnostic[];
  /** What the standard list has behind its first line. */
  readonly stripe?: Item;
}

function covers({ line, spec }: DesignItem, other: number): boolean {
  return line <= other && other < line + linesOfItem(spec);
}

/** A number that is too wide takes the free columns beside it, if they are enough. */
function grown(own: PlacedItem, taken: readonly Extent[], edge: number): Extent {
  const {
    x,
    width,
    printing: { unbroken, align },
  } = own;
  if (unbroken <= width) return own;
  const left = Math.max(0, ...taken.filter((each) => each.x < x).map((each) => each.x + each.width + 1));
  const right = Math.min(edge, ...taken.filter((each) => each.x > x).map((each) => each.x - 1));
  const [from, to] = [Math.min(left, x), Math.max(right, x + width)];
  if (to - from < unbroken) return own;
  return { x: align === 'right' ? Math.max(from, x + width - unbroken) : Math.min(x, to - unbroken), width: unbroken };
}

function lossWarning({ spec, path }: DesignItem, { what, count, first }: Loss, width: number): Diagnostic {
  const [code, how] =
    what === 'cut' ? ['text-cut', 'printed cut since wrap is false'] : ['item-overflow', 'printed as stars'];
  const message = `${spec.field ?? 'This text'} has ${counted(count, 'value')} wider than its ${counted(width, 'character')}, ${how}${count > 1 ? '; the first is' : ':'} ${quoted(first)}.`;
  return warning(code, message, { path: spec.length ? [...path, 'length'] : path });
}

/** A cell that is blank wherever a test fails. */
function onlyIf(cell: Cell, test: (index: number) => boolean): Cell {
  return {
    get mostLines() {
      return cell.mostLines;
    },
    lines: (index) => (test(index) ? cell.lines(index) : 0),
    write: (index, line, out) => (test(index) ? cell.write(index, line, out) : 0),
  };
}

function repeatsOf({ item, printing }: PlacedItem, { element }: Placed, result: Result): Item['repeats'] {
  const value = valueOf(item);
  const inList = element.kind === 'list';
  if (value && inList && !result.summary && !value.function && !value.isConstant)
    return repeatTest(value.field, result, value.listed?.name === value.field.name ? value.listed : undefined);
  if (value?.key && inList)
    return value.field.suppressIdentical === false ? undefined : summaryRepeats(value.level, result);
  if (!item.spec.suppressIdentical) return undefined;
  const codes = printing.codes?.();
  // A new group shows its values, as it does in the standard list.
  const starts = new Set(inList && !result.summary ? result.levels.at(-1)?.starts : undefined);
  return codes && ((index) => codes[index] === codes[index - 1] && !starts.has(index));
}

/** Which of the worksheet's totals an item prints, so that a reader can ask for the records behind it. */
function totalOf(
  item: DesignItem,
  { element: { kind, level } }: Placed,
  { levels, grand, summary }: Result,
): Total | undefined {
  const value = valueOf(item);
  const own =
    kind === 'list' && summary ? (levels.at(-1) ?? grand) : [...levels, grand].find((each) => each?.level === level);
  const position =
    own?.functions.findIndex(({ field, name }) => field === value?.listed && name === value.function) ?? -1;
  return own && position >= 0 && own.level === value?.level ? { level: own.level, position } : undefined;
}

function styleOf({ item }: PlacedItem, { element: { kind, level }, items }: Placed): TextStyle {
  const first = items.find(({ printing }) => printing.at);
  return item.spec.style ?? usualStyle(kind, level, item.spec, first?.item === item);
}

function bound(
  own: PlacedItem,
  { x, width }: Extent,
  placed: Placed,
  occurrences: OccurrenceLines,
  canvas: Canvas,
): Item {
  const { sheet, result, warnings } = canvas;
  const { item, printing } = own;
  const { spec, logo } = item;
  const attributes = attributesFor(item);
  const isHidden = mayBe(spec, 'hidden') ? (index: number): boolean => Boolean(attributes?.(index)?.hidden) : undefined;
  if (!printing.at) {
    const picture = logo && { kind: 'image' as const, ...logo, rows: linesOfItem(spec), description: 'Logo' };
    const style = logo ? 'plain' : spec.rule === 'thick' ? 'heavy-rule' : 'rule';
    return { ...itemAt(x, width, style, undefined, printing.align, isHidden), attributes, picture };
  }
  const { content, runs, loss } = printing.at(width, occurrences);
  if (loss) warnings.push(lossWarning(item, loss, width));
  else if (spec.length && width > spec.length && !hasFunction(item)) {
    const message = `${spec.field ?? 'A number in this text'} needs ${width} characters, so it takes free columns beyond its length of ${spec.length}.`;
    warnings.push(warning('item-overflow', message, { path: [...item.path, 'length'], fix: String(width) }));
  }
  const cell = content.fit(width, sheet.characters);
  const shown = isHidden ? onlyIf(cell, (index) => !isHidden(index)) : cell;
  const made = itemAt(
    x,
    width,
    styleOf(own, placed),
    shown,
    printing.align,
    repeatsOf(own, placed, result),
    totalOf(item, placed, result),
  );
  return { ...made, attributes, runs };
}

/** The look's ground behind a line: that of headings, or of the outermost totals. */
function shadeOf(own: readonly PlacedItem[], placed: Placed, { levels, type }: Result): ShadeStyle | undefined {
  const { kind, level } = placed.element;
  const words = own.filter(({ printing }) => printing.at);
  const styled = (style: TextStyle): PlacedItem[] => words.filter((each) => styleOf(each, placed) === style);
  const headings = styled('heading');
  if (headings.length > Number(kind !== 'header') || headings.some(({ item }) => item.headed)) return 'heading-shade';
  const isVertical = type === 'vertical' && kind === 'footers';
  if (!isVertical && kind === 'footers' && level !== 'grand' && level !== levels[0].level) return undefined;
  const style = (['total', 'subtotal'] as const).find((each) =>
    styled(each).some(({ item }) => isVertical || hasFunction(item)),
  );
  return style && `${style}-shade`;
}

/** Where the optional items of a line are blank, so are the others, and the line takes no room. */
function optionalLine(items: readonly Item[], optional: readonly Item[]): Line {
  const prints = (index: number): boolean => optional.some(({ cell }) => cell?.lines(index));
  const repeats = optional.every((each) => each.repeats)
    ? (index: number): boolean => optional.every((each) => each.repeats?.(index))
    : undefined;
  const gated = (each: Item): Item =>
    each.cell && !optional.includes(each)
      ? { ...each, cell: onlyIf(each.cell, prints), repeats: repeats ?? each.repeats }
      : each;
  return { items: items.map(gated), optional: true };
}

function isOptional({ spec, pieces }: DesignItem): boolean {
  return spec.optional ?? pieces.some((piece) => isValue(piece) && piece.optional);
}

export function linesFor(placed: Placed, canvas: Canvas): Line[] {
  const { sheet, result, stripe } = canvas;
  const { element } = placed;
  const shown = placed.items.filter(({ item }) => !isAlwaysHidden(item.spec));
  const length = linesOf(
    element.spec,
    placed.items.map(({ item }) => item),
  );
  return Array.from({ length }, (_, row): Line => {
    const covering = shown.filter(({ item }) => covers(item, row + 1)).sort((a, b) => a.x - b.x);
    const own = covering.filter(({ item }) => item.line === row + 1);
    const taken: Extent[] = [...covering];
    const occurrences = new OccurrenceLines();
    const items = own.map((each) => {
      const extent = (taken[covering.indexOf(each)] = grown(each, taken, sheet.grid.width));
      return bound(each, extent, placed, occurrences, canvas);
    });
    const shade = shadeOf(own, placed, result);
    const isStriped =
      stripe && element.kind === 'list' && items.some(({ cell }) => cell) && !(row && result.type === 'vertical');
    const ground =
      element.spec.shade === false
        ? []
        : shade
          ? [sheet.shade(shade)]
          : isStriped
            ? [{ ...stripe, width: sheet.grid.width }]
            : [];
    const optional = items.filter((__, i) => isOptional(own[i].item));
    if (!optional.length) return { items: [...ground, ...items] };
    // A logo needs all its lines.
    return { ...optionalLine([...ground, ...items], optional), optional: !covering.some(({ item }) => item.logo) };
  });
}
