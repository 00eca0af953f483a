import { type ByteWriter } from '../cells/byte-writer.ts';
import { type EmbeddedFont } from './document.ts';

/** What draws one character. One without a shape has no glyph. */
interface Glyphs {
  readonly ids: readonly number[];
  /** In thousandths of the font's size. */
  readonly advance: number;
}

/** Joiners, direction marks, soft hyphens and the like have no shape. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;

const ESCAPED: Readonly<Record<number, number | undefined>> = { 13: 114, 40: 40, 41: 41, 92: 92 };

/** Sets UTF-8 in one font. Each character's glyph is looked up once; shaping every cell costs six times as much. */
export class Typeface {
  readonly font: EmbeddedFont;
  private readonly glyphs = new Map<number, Glyphs>();
  private readonly ascii: (Glyphs | undefined)[] = Array.from({ length: 128 });
  private readonly run: number[] = [];
  private length = 0;

  constructor(font: EmbeddedFont) {
    this.font = font;
  }

  has(character: string): boolean {
    return INVISIBLE.test(character) || this.font.font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
  }

  private lookUp(code: number): Glyphs {
    let found = this.glyphs.get(code);
    if (!found) {
      const character = String.fromCodePoint(code);
      const [ids, positions] = INVISIBLE.test(character) ? [[], []] : this.font.encode(character);
      const advance = positions.reduce((sum, { advanceWidth }) => sum + advanceWidth, 0);
      this.glyphs.set(code, (found = { ids: ids.map((id) => parseInt(id, 16)), advance }));
    }
    return found;
  }

  /** A character's width at size 1. */
  advance(code: number): number {
    return this.lookUp(code).advance / 1000;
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
      const { ids, advance } = more ? this.lookUp(code) : (this.ascii[code] ??= this.lookUp(code));
      for (let i = 0; i < ids.length; i++) this.run[this.length++] = ids[i];
      width += advance;
    }
    return width / 1000;
  }

  /** Writes the measured text as a PDF string of glyph numbers, with the operator that shows it. */
  show(out: ByteWriter): void {
    out.byte(40);
    for (let i = 0; i < 2 * this.length; i++) {
      const byte = i & 1 ? this.run[i >> 1] & 0xff : this.run[i >> 1] >> 8;
      const escaped = byte === 13 || (byte >= 40 && byte <= 92) ? ESCAPED[byte] : undefined;
      if (escaped) out.byte(92);
      out.byte(escaped ?? byte);
    }
    out.text(')Tj\n');
  }
}
