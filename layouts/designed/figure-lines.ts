import { type Extent } from '../../core/index.ts';
import { type Content } from '../cells/cell.ts';
import { type Item, type Line } from '../pages/layout.ts';
import { type TextStyle, type Total } from '../pages/page.ts';
import { GAP } from '../standard/columns.ts';
import { type Sheet } from '../standard/sheet.ts';

export interface Figure {
  readonly content: Content;
  /** The column that it stands under. Without one, it stands at the right edge. */
  readonly under?: Extent;
  readonly numeric: boolean;
  readonly total?: Total;
}

/** A label gets a line of its own where it would have less room than this. */
const NARROWEST_LABEL = 12;

export function extentOf({ content, under, numeric }: Figure, edge: number): Extent {
  const { x, width } = under ?? { x: edge, width: 0 };
  const wanted =
    under && content.wraps ? width : Math.max(width, Math.min(content.wraps ? edge >> 1 : Infinity, content.width), 1);
  return { x: Math.max(0, Math.min(numeric ? x + width - wanted : x, edge - wanted)), width: wanted };
}

/** A label, and figures under columns that were not made for them. Those that would touch go on a further line. */
export function figureLines(
  sheet: Sheet,
  label: Content,
  figures: readonly Figure[],
  style: TextStyle,
  ground: readonly Item[],
  indent = 0,
): Line[] {
  const edge = sheet.grid.width;
  const rows: { end: number; items: Item[] }[] = [];
  for (const figure of figures.toSorted((a, b) => extentOf(a, edge).x - extentOf(b, edge).x)) {
    const place = extentOf(figure, edge);
    const row = rows.find(({ end }) => end < place.x) ?? rows[rows.push({ end: 0, items: [] }) - 1];
    row.items.push(sheet.put(figure.content, place, style, figure.numeric ? 'right' : 'left', undefined, figure.total));
    row.end = place.x + place.width;
  }
  const lines = rows.map(({ items }) => items);
  const end = lines.at(0)?.[0].column ?? 0;
  if (end - GAP < Math.min(label.width, NARROWEST_LABEL)) lines.unshift([sheet.across(label, style)]);
  else lines[0].unshift(...sheet.labels([{ content: label, end }], indent, Infinity, style));
  return lines.map((items) => ({ items: [...ground, ...items] }));
}
