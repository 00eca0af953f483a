import { ByteWriter } from '../cells/byte-writer.ts';
import { type Page, type RuleStyle, type ShadeStyle, type Span, type TextStyle } from '../pages/page.ts';
import { type Paper, TITLE_ROWS } from '../pages/paper.ts';
import { RULES, SHADES, TEXTS, type Weight } from './look.ts';
import { type Typeface } from './typeface.ts';

/** In rows: the height that a rule's row shrinks to on paper, and the margin of a shade around its text. */
const [RULE_ROW, PADDING] = [0.6, 0.2];

const [BLANK, MINUS] = [32, 45];

/** The top of each row, then the bottom of the last. */
function rowEdges({ spans, count, rows }: Page, { margin, rowHeight }: Paper): Float64Array {
  const heights = new Float64Array(rows).fill(1);
  let spare = TITLE_ROWS;
  for (const { row, style } of spans.slice(0, count)) {
    if (style in RULES) heights[row] = RULE_ROW;
    if (style !== 'title') continue;
    heights[row] += Math.min(spare, 0.5);
    spare -= Math.min(spare, 0.5);
  }
  const edges = new Float64Array(rows + 1).fill(margin);
  heights.forEach((height, row) => (edges[row + 1] = edges[row] + height * rowHeight));
  return edges;
}

/** Turns the spans of a page into PDF operators, with y running down from the top as pdfkit has it. */
export class Typesetter {
  private readonly paper: Paper;
  private readonly faces: Readonly<Record<Weight, Typeface>>;
  private readonly out = new ByteWriter(1 << 16);

  constructor(paper: Paper, faces: Readonly<Record<Weight, Typeface>>) {
    this.paper = paper;
    this.faces = faces;
  }

  set(page: Page, scale: number): Uint8Array {
    const { out } = this;
    const edges = rowEdges(page, this.paper);
    const spans = page.spans.slice(0, page.count);
    if (scale !== 1) out.text(`${scale.toFixed(8)} 0 0 ${scale.toFixed(8)} 0 0 cm\n`);
    this.shades(
      spans.filter(({ style, length }) => !length && style in SHADES),
      edges,
    );
    spans.forEach((span, i) => {
      if (span.style in RULES) this.rule(span, edges, spans[i - 1]?.style.startsWith('heading'));
    });
    out.text('BT\n');
    let style: TextStyle | undefined;
    for (const span of spans) {
      if (!span.length) continue;
      if (span.style !== style) {
        const { weight, colour, size } = TEXTS[(style = span.style as TextStyle)];
        out.text(`/${this.faces[weight].font.id} ${(size * this.paper.fontSize).toFixed(2)} Tf ${colour} rg\n`);
      }
      this.text(span, page.text.bytes, edges);
    }
    out.text('ET\n');
    return out.take();
  }

  private numbers(a: number, b: number): void {
    this.out.decimal(Math.round(100 * a), 2, false);
    this.out.byte(32);
    this.out.decimal(Math.round(100 * b), 2, false);
    this.out.byte(32);
  }

  /** Grounds and rules that span the page reach a little past its text. */
  private box({ column, width }: Span, top: number, height: number, colour: string): void {
    const { margin, columnWidth, columns, fontSize } = this.paper;
    const bleed = width === columns ? 0.5 * fontSize : 0;
    this.out.text(`${colour} rg `);
    this.numbers(margin + column * columnWidth - bleed, top);
    this.numbers(width * columnWidth + 2 * bleed, height);
    this.out.text('re f\n');
  }

  /** Rows of one shade are painted as one, or a viewer shows seams between them. */
  private shades(spans: readonly Span[], edges: Float64Array): void {
    for (let first = 0, last = 0; first < spans.length; first = ++last) {
      while (spans[last + 1]?.style === spans[first].style && spans[last + 1].row === spans[last].row + 1) last++;
      const style = spans[first].style as ShadeStyle;
      const padding = style === 'stripe' ? 0 : PADDING * this.paper.rowHeight;
      const top = edges[spans[first].row] - padding;
      this.box(spans[first], top, edges[spans[last].row + 1] + padding - top, SHADES[style]);
    }
  }

  /** A rule closes the headings above it, or opens the total below it. */
  private rule(span: Span, edges: Float64Array, closes: boolean): void {
    const { thickness, colour } = RULES[span.style as RuleStyle];
    const padding = PADDING * this.paper.rowHeight;
    const y = closes ? edges[span.row] + padding : edges[span.row + 1] - padding;
    this.box(span, y - thickness / 2, thickness, colour);
  }

  private text(span: Span, bytes: Uint8Array, edges: Float64Array): void {
    const { margin, columnWidth, fontSize } = this.paper;
    const { weight, size } = TEXTS[span.style as TextStyle];
    const face = this.faces[weight];
    const natural = face.measure(bytes, span.from, span.to) * size * fontSize;
    // Wide letters may use half of the gap beside their column. Past that they are condensed, never cut.
    const squeeze = Math.min(1, ((span.width + 0.6) * columnWidth) / natural);
    const left = margin + span.column * columnWidth;
    // The blank that a mask keeps for a trailing sign must be as wide as a minus, or the digits would not line up.
    const inset = bytes[span.to - 1] === BLANK ? (face.advance(MINUS) - face.advance(BLANK)) * size * fontSize : 0;
    const x = span.align === 'right' ? left + span.width * columnWidth - (natural + inset) * squeeze : left;
    const baseline = (edges[span.row] + edges[span.row + 1]) / 2 + 0.32 * size * fontSize;
    this.out.text(squeeze < 1 ? `${squeeze.toFixed(3)} 0 0 -${Math.min(1, 1.25 * squeeze).toFixed(3)} ` : '1 0 0 -1 ');
    this.numbers(x, baseline);
    this.out.text('Tm');
    face.show(this.out);
  }
}
