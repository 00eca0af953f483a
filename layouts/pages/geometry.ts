// Where a page's spans lie on the sheet, in points from its top left. The PDF and the notebook both follow this.
import { RULES, SHADES } from './look.ts';
import { type Page, type RuleStyle, type ShadeStyle, type Span } from './page.ts';
import { type Paper, TITLE_ROWS } from './paper.ts';

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly style: RuleStyle | ShadeStyle;
}

/** In rows: the height that a rule's row shrinks to on paper, and the margin of a shade around its text. */
const [RULE_ROW, PADDING] = [0.6, 0.2];

/** The top of each row, then the bottom of the last. */
export function rowEdges(page: Page, { top, rowHeight }: Paper): Float64Array {
  const edges = new Float64Array(page.rows + 1).fill(top);
  (page.heights ?? usualHeights(page)).forEach((height, row) => (edges[row + 1] = edges[row] + height * rowHeight));
  return edges;
}

function usualHeights({ spans, count, rows, footRow }: Page): Float64Array {
  const heights = new Float64Array(rows).fill(1);
  let spare = TITLE_ROWS;
  for (const { row, style } of spans.slice(0, count)) {
    if (style in RULES) heights[row] = RULE_ROW;
    if (style !== 'title') continue;
    heights[row] += Math.min(spare, 0.5);
    spare -= Math.min(spare, 0.5);
  }
  // The row above the page's footer takes up the slack, so that the footer has one place on every sheet.
  if (footRow)
    heights[footRow - 1] += heights.subarray(0, footRow).reduce((slack, height) => slack + 1 - height, TITLE_ROWS);
  return heights;
}

/** How wide a span's text may be. Wide letters may use some of the gap beside their column; past that they are condensed. */
export function roomFor({ width }: Pick<Span, 'width'>, { columnWidth }: Paper): number {
  return (width + 0.6) * columnWidth;
}

/** A page's shades, then its rules. */
export function boxesOf(page: Page, paper: Paper, edges: Float64Array): Box[] {
  const { margin, columnWidth, columns, fontSize, rowHeight } = paper;
  const spans = page.spans.slice(0, page.count);
  const boxes: Box[] = [];
  const add = ({ column, width, style }: Span, y: number, height: number): void => {
    // What spans the page reaches a little past its text.
    const bleed = width === columns ? 0.5 * fontSize : 0;
    boxes.push({
      x: margin + column * columnWidth - bleed,
      y,
      width: width * columnWidth + 2 * bleed,
      height,
      style: style as Box['style'],
    });
  };
  // Rows of one shade are painted as one, or a viewer shows seams between them.
  const shades = spans.filter(({ style, length }) => !length && style in SHADES);
  for (let first = 0, last = 0; first < shades.length; first = ++last) {
    while (shades[last + 1]?.style === shades[first].style && shades[last + 1].row === shades[last].row + 1) last++;
    const padding = shades[first].style === 'stripe' ? 0 : PADDING * rowHeight;
    const top = edges[shades[first].row] - padding;
    add(shades[first], top, edges[shades[last].row + 1] + padding - top);
  }
  spans.forEach((span, i) => {
    if (span.length || !(span.style in RULES) || edges[span.row] === edges[span.row + 1]) return;
    const { thickness } = RULES[span.style as RuleStyle];
    // A rule closes the headings above it, or opens the total below it.
    const y = spans[i - 1]?.style.startsWith('heading')
      ? edges[span.row] + PADDING * rowHeight
      : edges[span.row + 1] - PADDING * rowHeight;
    add(span, y - thickness / 2, thickness);
  });
  return boxes;
}
