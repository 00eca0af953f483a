import { ByteWriter } from '../cells/byte-writer.ts';
import {
  type Flow,
  type Page,
  type RuleStyle,
  type ShadeStyle,
  type Span,
  type TextStyle,
  type Weight,
} from '../pages/page.ts';
import { type Paper } from '../pages/paper.ts';
import { type Box, boxesOf, roomFor, rowEdges } from '../pages/geometry.ts';
import { RULES, SHADES, TEXTS } from '../pages/look.ts';
import { type Typeface } from './typeface.ts';

const [BLANK, MINUS] = [32, 45];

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
    for (const box of boxesOf(page, this.paper, edges)) this.box(box);
    out.text('BT\n');
    let style: TextStyle | undefined;
    for (let i = 0; i < spans.length; i++) {
      const span = spans[i];
      if (!span.length) continue;
      if (span.flow) {
        const line = spans.slice(i, page.endOfText(i));
        this.runningText(line, span.flow, page.text.bytes, edges);
        i += line.length - 1;
        style = undefined;
        continue;
      }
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

  private box({ x, y, width, height, style }: Box): void {
    this.out.text(`${style in RULES ? RULES[style as RuleStyle].colour : SHADES[style as ShadeStyle]} rg `);
    this.numbers(x, y);
    this.numbers(width, height);
    this.out.text('re f\n');
  }

  /** Each span starts where the one before it ends. */
  private runningText(spans: readonly Span[], flow: Flow, bytes: Uint8Array, edges: Float64Array): void {
    const { out, faces } = this;
    const { margin, columnWidth, fontSize } = this.paper;
    const [{ style, row }] = spans;
    const { colour, size: scale } = TEXTS[style as TextStyle];
    const size = scale * fontSize;
    const natural = size * spans.reduce((sum, { weight, from, to }) => sum + faces[weight].measure(bytes, from, to), 0);
    const squeeze = Math.min(1, roomFor(flow, this.paper) / natural);
    const share = { left: 0, center: 0.5, right: 1 }[flow.align];
    const x = margin + flow.column * columnWidth + share * (flow.width * columnWidth - natural * squeeze);
    out.text(`${colour} rg ${squeeze < 1 ? squeeze.toFixed(3) : 1} 0 0 -1 `);
    this.numbers(x, (edges[row] + edges[row + 1]) / 2 + 0.32 * size);
    out.text('Tm');
    for (const { weight, from, to } of spans) {
      out.text(`/${faces[weight].font.id} ${size.toFixed(2)} Tf`);
      if (spans.length > 1) faces[weight].measure(bytes, from, to);
      faces[weight].show(out);
    }
  }

  private text(span: Span, bytes: Uint8Array, edges: Float64Array): void {
    const { margin, columnWidth, fontSize } = this.paper;
    const { weight, size } = TEXTS[span.style as TextStyle];
    const face = this.faces[weight];
    const natural = face.measure(bytes, span.from, span.to) * size * fontSize;
    const squeeze = Math.min(1, roomFor(span, this.paper) / natural);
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
