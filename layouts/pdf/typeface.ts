import { type EmbeddedFont } from './document.ts';

/** Glyphs of one font, from left to right. */
export interface GlyphRun {
  /** The font's name among the PDF's resources. */
  readonly font: string;
  /** Only the first `length` count. */
  readonly ids: readonly number[];
  readonly length: number;
  /** At size 1. */
  readonly width: number;
}

/** What draws one character. One without a shape has the number 0. */
interface Glyph {
  readonly id: number;
  /** In thousandths of the font's size. */
  readonly advance: number;
  readonly isSimple: boolean;
}

/** Joiners, direction marks, soft hyphens and the like have no shape. */
export const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
const MARK = /\p{M}/u;

/** Sets UTF-8 in one font, a glyph for each character; shaping every cell costs six times as much. It is the run that it last took. */
export class Typeface implements GlyphRun {
  readonly embedded: EmbeddedFont;
  readonly font: string;
  readonly ids: number[] = [];
  length = 0;
  width = 0;
  /** Without one, it sets even the characters that are not simple, as well as it can. */
  hasShaper = false;
  private readonly glyphs = new Map<number, Glyph>();
  private readonly ascii: (Glyph | undefined)[] = Array<undefined>(128).fill(undefined);

  constructor(embedded: EmbeddedFont) {
    this.embedded = embedded;
    this.font = embedded.id;
  }

  has(character: string): boolean {
    return INVISIBLE.test(character) || this.embedded.font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
  }

  /** Whether a character needs neither another font nor a place on its letter. */
  isSimple(character: string): boolean {
    return INVISIBLE.test(character) || (this.has(character) && !MARK.test(character));
  }

  /** Characters that share a glyph, as µ and μ do, get a copy each, so that each copies back as itself. */
  private lookUp(code: number): Glyph {
    let found = this.glyphs.get(code);
    if (found) return found;
    const [character, { font, subset, widths, unicode, scale }] = [String.fromCodePoint(code), this.embedded];
    found = { id: 0, advance: 0, isSimple: true };
    if (this.hasShaper && !this.isSimple(character)) found = { ...found, isSimple: false };
    else if (!INVISIBLE.test(character)) {
      const glyph = font.glyphForCodePoint(code);
      const id = subset.glyphs.push(glyph.id) - 1;
      unicode[id] = [code];
      found = { id, advance: (widths[id] = glyph.advanceWidth * scale), isSimple: true };
    }
    this.glyphs.set(code, found);
    return found;
  }

  /** A character's width at size 1. */
  advance(code: number): number {
    return this.lookUp(code).advance / 1000;
  }

  /** Takes a text, and tells whether it is set. If not, it is for the shaper. */
  take(bytes: Uint8Array, from: number, to: number): boolean {
    const { ids, ascii } = this;
    let width = 0;
    let length = 0;
    let isSimple = true;
    for (let at = from; at < to;) {
      let code = bytes[at++];
      let glyph: Glyph;
      if (code < 0x80) glyph = ascii[code] ??= this.lookUp(code);
      else {
        const more = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
        code &= 0x3f >> more;
        for (let i = 0; i < more; i++) code = (code << 6) | (bytes[at++] & 0x3f);
        glyph = this.lookUp(code);
      }
      if (glyph.id) ids[length++] = glyph.id;
      width += glyph.advance;
      if (!glyph.isSimple) isSimple = false;
    }
    this.length = length;
    this.width = width / 1000;
    return isSimple;
  }
}
