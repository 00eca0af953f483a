import { type Ink, type Painter } from '../looks/painter.ts';
import { type Page, type Span } from '../pages/page.ts';
import { type Paper } from '../pages/paper.ts';
import { Content, TextContent } from './content.ts';
import { type PdfDocument } from './document.ts';
import { type Fonts } from './fonts.ts';
import { type EmbeddedImage } from './images.ts';
import { drawImage, drawMarks } from './pictures.ts';
import { type Marking } from './tags/structure.ts';
import { type GlyphRun } from './typeface.ts';

const [BLANK, MINUS] = [32, 45];
const ARTIFACT = '/Artifact BMC\n';
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export interface Materials {
  readonly paper: Paper;
  readonly painter: Painter;
  readonly fonts: Fonts;
  readonly images: ReadonlyMap<Uint8Array, EmbeddedImage>;
  /** The points in one of the page's own units. */
  readonly unit: number;
}

/** Turns a page into PDF operators. */
export class Typesetter {
  private readonly materials: Materials;
  private readonly graphics = new Content(1 << 14);
  /** Written apart, since a text's ground is known only once it is measured, but must lie under it. */
  private readonly texts = new TextContent(1 << 14);
  private readonly operators = new Map<Ink, { font: string; text: string }>();
  private readonly opening: string;
  private readonly stationery: string;
  private ink: Ink | undefined;
  private font = '';

  constructor(pdf: PdfDocument, materials: Materials) {
    const { paper, painter, unit } = (this.materials = materials);
    const scale = unit === 1 ? 1 : (1 / unit).toFixed(8);
    this.opening = `${scale} 0 0 -${scale} 0 ${(paper.height / unit).toFixed(3)} cm\n`;
    this.stationery = painter.paper.length ? '/Paper Do\n' : '';
    if (!this.stationery) return;
    for (const box of painter.paper) this.graphics.box(box);
    const form = { Type: 'XObject', Subtype: 'Form', BBox: [0, 0, paper.width, paper.height], Resources: {} };
    pdf.resources.XObject.Paper = pdf.add(form, this.graphics.take());
  }

  /** With a `marking`, all that is drawn is marked: as its part of the structure, or as an artifact. The result is valid until the next call. */
  set(page: Page, edges: Float64Array, marking?: Marking): Uint8Array {
    const { graphics, texts } = this;
    const { painter } = this.materials;
    const [open, close] = marking ? [ARTIFACT, 'EMC\n'] : ['', ''];
    graphics.length = 0;
    texts.clear();
    graphics.text(this.opening + open + this.stationery);
    for (const box of painter.boxes(page, edges)) graphics.box(box);
    graphics.text(close);
    this.pictures(page, edges, marking);
    graphics.text(open);
    this.ink = undefined;
    for (let i = 0; i < page.count; i++) {
      const span = page.spans[i];
      const ink = painter.ink(span);
      if (!ink) continue;
      if (marking) texts.text(marking.texts.get(i) ?? ARTIFACT);
      if (span.flow) {
        const end = page.endOfText(i);
        this.runningText(page.spans.slice(i, end), page.text.bytes, edges);
        i = end - 1;
      } else this.text(span, ink, page.text.bytes, edges);
      if (marking) texts.text(close);
    }
    graphics.text(`${close}BT\n`);
    graphics.reserve(texts.length).set(texts.bytes.subarray(0, texts.length), graphics.length);
    graphics.length += texts.length;
    graphics.text(`ET\n${marking?.blanks ?? ''}`);
    return graphics.bytes.subarray(0, graphics.length);
  }

  private pictures(page: Page, edges: Float64Array, marking?: Marking): void {
    const { graphics } = this;
    const { painter, images, fonts, paper } = this.materials;
    painter.pictures(page, edges).forEach((frame, i) => {
      const { picture, width, height } = frame;
      if (marking) graphics.text(marking.pictures.get(i) ?? ARTIFACT);
      if (picture.kind === 'vector') drawMarks(frame, picture.marks(width, height, paper.fontSize), fonts, graphics);
      else {
        const image = images.get(picture.bytes);
        if (!image) throw new Error('A page has an image that is in no element of its layout.');
        drawImage(frame, image, graphics);
      }
      if (marking) graphics.text('EMC\n');
    });
  }

  private show(run: GlyphRun, ink: Ink): void {
    const { texts, operators } = this;
    const { font } = run;
    if (!run.length) return;
    if (ink !== this.ink || font !== this.font) {
      let known = operators.get(ink);
      if (known?.font !== font) {
        known = { font, text: `${this.materials.fonts.select(font, ink.size)} ${texts.colour(ink.colour)} rg` };
        operators.set(ink, known);
      }
      texts.text(known.text);
      this.ink = ink;
      this.font = font;
    }
    texts.show(run);
  }

  private trim(span: Span, ink: Ink, x: number, width: number, edges: Float64Array): void {
    if (!ink.underline && !ink.ground) return;
    for (const box of this.materials.painter.trimmings(span, ink, x, width, edges)) this.graphics.box(box);
  }

  /** Each run starts where the one before it ends. The line is ordered as a whole, so its spans may change places. */
  private runningText(all: readonly Span[], bytes: Uint8Array, edges: Float64Array): void {
    const { painter, fonts } = this.materials;
    const pieces = all.flatMap((span) => {
      const ink = painter.ink(span);
      return ink ? { span, ink, weight: ink.weight, text: decoder.decode(bytes.subarray(span.from, span.to)) } : [];
    });
    const [{ span: first, ink: firstInk }] = pieces;
    const [place, runs] = [first.flow ?? first, fonts.line(pieces)];
    const natural = runs.reduce((sum, { piece, width }) => sum + width * pieces[piece].ink.size, 0);
    const squeeze = Math.min(1, painter.room(place) / natural);
    let x = painter.left(place, natural * squeeze);
    this.texts.place(x, painter.baseline(edges, first.row, firstInk), squeeze, 1);
    for (const run of runs) {
      const { span, ink } = pieces[run.piece];
      const width = run.width * ink.size * squeeze;
      this.trim(span, ink, x, width, edges);
      this.show(run, ink);
      x += width;
    }
    this.texts.byte(BLANK);
  }

  private text(span: Span, ink: Ink, bytes: Uint8Array, edges: Float64Array): void {
    const { painter, fonts } = this.materials;
    const { weight, size } = ink;
    const face = fonts.faces[weight];
    const run = face.take(bytes, span.from, span.to)
      ? face
      : fonts.line([{ text: decoder.decode(bytes.subarray(span.from, span.to)), weight }])[0];
    if (!run.length) return;
    const natural = run.width * size;
    const squeeze = Math.min(1, painter.room(span) / natural);
    // The blank that a mask keeps for a trailing sign must be as wide as a minus, or the digits would not line up.
    const isSigned = span.align === 'right' && bytes[span.to - 1] === BLANK;
    const inset = isSigned ? (face.advance(MINUS) - face.advance(BLANK)) * size : 0;
    const x = painter.left(span, (natural + inset) * squeeze);
    this.trim(span, ink, x, natural * squeeze, edges);
    this.texts.place(x, painter.baseline(edges, span.row, ink), squeeze, Math.min(1, 1.25 * squeeze));
    this.show(run, ink);
  }
}
