// What a page looks like, in points from the sheet's top left. The PDF, the screen and HTML all follow this.
import { type Flow, type Page, type RuleStyle, type ShadeStyle, type Span, type Style } from '../pages/page.ts';
import { type Paper, TITLE_ROWS } from '../pages/paper.ts';
import { type Picture } from '../pages/picture.ts';
import { coloursOf } from './colours.ts';
import { type Ink, Inks } from './ink.ts';
import { type Look, type Rule } from './look.ts';
import { type Box, stationery } from './stationery.ts';

export type { Box, Ink };

export interface PictureFrame extends Pick<Box, 'x' | 'y' | 'width' | 'height'> {
  readonly picture: Picture;
}

/** In rows: the height that a rule's row shrinks to on paper, and the margin of a shade around its text. */
const [RULE_ROW, PADDING] = [0.6, 0.2];
/** In columns: how much of the gap beside it a text of wide letters may use. */
const OVERHANG = 0.6;
/** In points, between the lines of a double rule. */
const DOUBLE_GAP = 1.3;
const SHARE = { left: 0, center: 0.5, right: 1 } as const;

function isRule(style: Style): style is RuleStyle {
  return style === 'rule' || style === 'heavy-rule';
}

/** Whether the span at a position shares its row with a text. */
function isBesideText({ spans, count }: Page, at: number): boolean {
  for (const step of [-1, 1])
    for (let i = at + step; i >= 0 && i < count && spans[i].row === spans[at].row; i += step)
      if (spans[i].length && spans[i].style !== 'alternative') return true;
  return false;
}

function takenRows({ spans, count, rows, pictures }: Page): Uint8Array {
  const taken = new Uint8Array(rows);
  for (let i = 0; i < count; i++) if (spans[i].length) taken[spans[i].row] = 1;
  for (const { row, picture } of pictures) taken.fill(1, row, row + picture.rows);
  return taken;
}

/** The columns around a place that nothing else on its row takes. A title that it must share them with gets half. */
function freeColumns(page: Page, row: number, place: Flow, columns: number): { before: number; after: number } {
  const end = place.column + place.width;
  let [before, after] = [place.column, columns - end];
  const avoid = ({ column, width }: Flow, share: number): void => {
    if (column >= end) after = Math.min(after, share * (column - end - 1));
    else if (column < place.column) before = Math.min(before, share * (place.column - column - width - 1));
  };
  for (const span of page.spans.slice(0, page.count))
    if (span.row === row && (span.length || isRule(span.style)))
      avoid(span.flow ?? span, span.style === 'title' ? 0.5 : 1);
  for (const placed of page.pictures) if (row >= placed.row && row < placed.row + placed.picture.rows) avoid(placed, 1);
  return { before: Math.max(0, before), after: Math.max(0, after) };
}

/** Dresses the pages of one report. For each page, ask for its `edges` first. */
export class Painter {
  /** What every sheet has, under everything else. */
  readonly paper: readonly Box[];
  private readonly sheet: Paper;
  private readonly look: Look;
  private readonly inks: Inks;
  /** The further columns that each title of the page may use, since its type is larger than the grid's. */
  private readonly spare = new Map<Flow, number>();

  constructor({ paper, look }: { readonly paper: Paper; readonly look: Look }) {
    this.sheet = paper;
    this.look = look;
    this.inks = new Inks(look, paper);
    this.paper = stationery(look, paper);
  }

  /** The top of each row, then the bottom of the last. */
  edges(page: Page): Float64Array {
    const { top, rowHeight } = this.sheet;
    const edges = new Float64Array(page.rows + 1).fill(top);
    const usual = this.measure(page);
    const heights = page.heights ?? (this.look.bars ? usual.fill(1) : usual);
    for (let row = 0; row < page.rows; row++) edges[row + 1] = edges[row] + heights[row] * rowHeight;
    return edges;
  }

  /** Finds the room for the page's titles, and returns the usual height of each row. */
  private measure(page: Page): Float64Array {
    const { spans, count, rows, footRow } = page;
    const heights = new Float64Array(rows).fill(1);
    let extra = TITLE_ROWS;
    this.spare.clear();
    for (let i = 0; i < count; i++) {
      const { row, style, flow } = spans[i];
      if (isRule(style) && !isBesideText(page, i) && !(footRow && row >= footRow)) heights[row] = RULE_ROW;
      if (style !== 'title') continue;
      const place = flow ?? spans[i];
      const { before, after } = freeColumns(page, row, place, this.sheet.columns);
      this.spare.set(place, { left: after, center: 2 * Math.min(before, after), right: before }[place.align]);
      if (heights[row] > 1 || (footRow && row >= footRow)) continue;
      heights[row] += Math.min(extra, 0.5);
      extra -= Math.min(extra, 0.5);
    }
    // The row above the page's footer takes up the slack, so that the footer has one place on every sheet.
    if (footRow)
      heights[footRow - 1] += heights.subarray(0, footRow).reduce((slack, height) => slack + 1 - height, TITLE_ROWS);
    return heights;
  }

  /** Missing for a span that has no text on paper. */
  ink(span: Span): Ink | undefined {
    return this.inks.of(span);
  }

  /** How wide the text of a span or a flow may be. Past that it is condensed. */
  room(place: Flow): number {
    const spare = (place as Partial<Span>).style === 'plain' ? 0 : (this.spare.get(place) ?? 0);
    return (place.width + Math.max(OVERHANG, spare)) * this.sheet.columnWidth;
  }

  /** Where a text of some width starts. */
  left({ column, width, align }: Flow, textWidth: number): number {
    const { margin, columnWidth } = this.sheet;
    const x = margin + column * columnWidth;
    return align === 'left' ? x : x + (align === 'right' ? 1 : 0.5) * (width * columnWidth - textWidth);
  }

  baseline(edges: Float64Array, row: number, { size }: Pick<Ink, 'size'>): number {
    return (edges[row] + edges[row + 1]) / 2 + 0.32 * size;
  }

  /** A page's shades, the grounds of its items, then its rules. */
  boxes(page: Page, edges: Float64Array): Box[] {
    const [shades, grounds, rules]: [Span[], Box[], Box[]] = [[], [], []];
    for (let i = 0; i < page.count; i++) {
      const span = page.spans[i];
      if (!span.length) {
        if (isRule(span.style)) rules.push(...this.rule(page, i, edges));
        else if (span.style in this.look.shades) shades.push(span);
      } else if (span.attributes && !span.flow) grounds.push(...this.ground(span, edges));
    }
    return [...this.shades(shades, edges, takenRows(page)), ...grounds, ...rules];
  }

  /** What spans the page reaches a little past its text. */
  private across({ column, width }: Span): Pick<Box, 'x' | 'width'> {
    const { margin, columnWidth, columns, fontSize } = this.sheet;
    const bleed = width === columns ? Math.min(margin, 0.5 * fontSize) : 0;
    return { x: margin + column * columnWidth - bleed, width: width * columnWidth + 2 * bleed };
  }

  private shades(spans: readonly Span[], edges: Float64Array, taken: Uint8Array): Box[] {
    const boxes: Box[] = [];
    // Rows of one shade are painted as one, or a viewer shows seams between them.
    for (let first = 0, last = 0; first < spans.length; first = ++last) {
      const { style, row } = spans[first];
      while (spans[last + 1]?.style === style && spans[last + 1].row === spans[last].row + 1) last++;
      const { fill, above, below } = this.look.shades[style as ShadeStyle];
      const { x, width } = this.across(spans[first]);
      const padding = style === 'stripe' ? 0 : PADDING * this.sheet.rowHeight;
      // The margin must not reach into the text or the picture of a neighbouring row.
      const next = spans[last].row + 1;
      const [over, under] = [taken[row - 1] ? 0 : padding, taken[next] ? 0 : padding];
      const [top, bottom] = [edges[row] - over, edges[next] + under];
      const line = ({ thickness, colour }: Rule, y: number): number =>
        boxes.push({ x, y: y - thickness / 2, width, height: thickness, colour });
      if (fill) boxes.push({ x, y: top, width, height: bottom - top, colour: fill });
      if (above) line(above, top);
      if (below) line(below, bottom - under / 2);
      if (below?.double) line(below, bottom - under / 2 + (under ? DOUBLE_GAP : -DOUBLE_GAP));
    }
    return boxes;
  }

  private rule(page: Page, at: number, edges: Float64Array): Box[] {
    const span = page.spans[at];
    const [top, bottom, padding] = [edges[span.row], edges[span.row + 1], PADDING * this.sheet.rowHeight];
    if (top === bottom || span.attributes?.hidden) return [];
    const { thickness, colour } = this.look.rules[span.style as RuleStyle];
    // A rule closes the headings above it, or opens the total below it. Beside a text it is a line to write on.
    const closes = page.spans[at - 1]?.style.startsWith('heading');
    const y = isBesideText(page, at)
      ? bottom - padding
      : this.look.bars
        ? (top + bottom) / 2
        : closes
          ? top + padding
          : bottom - padding;
    const own = coloursOf(colour, { color: span.attributes?.color }).colour;
    const { x, width } = this.across(span);
    return [{ x, y: y - thickness / 2, width, height: thickness, colour: own }];
  }

  /** As on a terminal, a ground fills its item's whole length. It reaches just over half a column more, to meet a neighbour's. */
  private ground(span: Span, edges: Float64Array): Box[] {
    const colour = this.ink(span)?.ground;
    if (!colour || span.style === 'title') return [];
    const { margin, columnWidth } = this.sheet;
    const [x, y] = [margin + (span.column - 0.55) * columnWidth, edges[span.row]];
    return [{ x, y, width: (span.width + 1.1) * columnWidth, height: edges[span.row + 1] - y, colour }];
  }

  /** What follows a text's measured width: its underline, and the ground of a title or of a stretch of running text. */
  trimmings(span: Span, ink: Ink, x: number, width: number, edges: Float64Array): Box[] {
    const { ground, colour, size, underline } = ink;
    const baseline = this.baseline(edges, span.row, ink);
    const boxes: Box[] = [];
    if (ground && (span.flow || span.style === 'title')) {
      const reach = span.flow ? 0.08 * size : 0.3 * size;
      boxes.push({
        x: x - reach,
        y: baseline - 0.92 * size,
        width: width + 2 * reach,
        height: 1.2 * size,
        colour: ground,
      });
    }
    if (underline) boxes.push({ x, y: baseline + 0.11 * size, width, height: 0.055 * size, colour });
    return boxes;
  }

  /** The rectangle of each picture. An image is as large as fits its place, and keeps its proportions. */
  pictures(page: Page, edges: Float64Array): PictureFrame[] {
    const { margin, columnWidth, rowHeight } = this.sheet;
    return page.pictures.map(({ row, column, width: columns, align, picture }) => {
      const last = Math.min(page.rows, row + picture.rows);
      const [x, y, width] = [margin + column * columnWidth, edges[row], columns * columnWidth];
      const height = edges[last] - y + (Math.min(this.sheet.rows, row + picture.rows) - last) * rowHeight;
      if (picture.kind === 'vector') return { x, y, width, height, picture };
      const scale = Math.min(width / picture.width, height / picture.height);
      const size = { width: scale * picture.width, height: scale * picture.height };
      return { x: x + SHARE[align] * (width - size.width), y: y + (height - size.height) / 2, ...size, picture };
    });
  }
}
