import { type ByteWriter } from '../cells/byte-writer.ts';
import { type EmbeddedFont } from './document.ts';

interface Glyph {
  readonly id: number;
  /** In thousandths of the font's size. */
  readonly advance: number;
}

const ESCAPED: Readonly<Record<number, number | undefined>> = { 13: 114, 40: 40, 41: 41, 92: 92 };

/** Sets UTF-8 in one font. Each character's glyph is looked up once; shaping every cell costs six times as much. */
export class Typeface {
  readonly font: EmbeddedFont;
  private readonly glyphs = new Map<number, Glyph>();
  private readonly ascii: (Glyph | undefined)[] = Array.from({ length: 128 });
  private readonly run: Glyph[] = [];
  private length = 0;

  constructor(font: EmbeddedFont) {
    this.font = font;
  }

  has(character: string): boolean {
    return this.font.font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
  }

  private glyph(code: number): Glyph {
    let glyph = this.glyphs.get(code);
    if (!glyph) {
      const [[id], [position]] = this.font.encode(String.fromCodePoint(code));
      this.glyphs.set(code, (glyph = { id: parseInt(id, 16), advance: position.advanceWidth }));
    }
    return glyph;
  }

  /** Takes a text for the next `show`, and returns its width at size 1. */
  measure(bytes: Uint8Array, from: number, to: number): number {
    let width = 0;
    this.length = 0;
    for (let at = from; at < to;) {
      let code = bytes[at++];
      const more = code < 0x80 ? 0 : code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
      if (more) code &= 0x3f >> more;
      for (let i = 0; i < more; i++) code = (code << 6) | (bytes[at++] & 0x3f);
      const glyph = more ? this.glyph(code) : (this.ascii[code] ??= this.glyph(code));
      this.run[this.length++] = glyph;
      width += glyph.advance;
    }
    return width / 1000;
  }

  /** Writes the measured text as a PDF string of glyph numbers, with the operator that shows it. */
  show(out: ByteWriter): void {
    out.byte(40);
    for (let i = 0; i < 2 * this.length; i++) {
      const byte = i & 1 ? this.run[i >> 1].id & 0xff : this.run[i >> 1].id >> 8;
      const escaped = byte === 13 || (byte >= 40 && byte <= 92) ? ESCAPED[byte] : undefined;
      if (escaped) out.byte(92);
      out.byte(escaped ?? byte);
    }
    out.text(')Tj\n');
  }
}
