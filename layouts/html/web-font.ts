import reader from 'fonteditor-core/lib/ttf/ttfreader';
import writer from 'fonteditor-core/lib/ttf/ttfwriter';
import { dataUrl } from '../../core/index.ts';
import { displayWidth } from '../cells/wrap.ts';

// Node and the bundlers differ over the default export of a CommonJS module.
const Reader = 'default' in reader ? reader.default : reader;
const Writer = 'default' in writer ? writer.default : writer;

const ASCII = Array.from({ length: 95 }, (_, i) => 32 + i);
/** In ems: what a place of the grid is taken to need in whichever font the reader's browser falls back on. */
const FALLBACK_ADVANCE = 0.5;

/** By their file and characters. The documents of a burst mostly have the same, and cutting a font down takes long. */
const recent = new WeakMap<Uint8Array, Map<string, WebFont>>();
const MOST_KEPT = 32;

/** A font, cut down to the characters of one report. */
export class WebFont {
  readonly url: string;
  private readonly advances = new Map<number, number>();

  static of(file: Uint8Array, characters: Iterable<string>): WebFont {
    const codes = Array.from([...characters].join(''), (character) => character.codePointAt(0) ?? 0);
    const subset = [...new Set([...ASCII, ...codes])].sort((a, b) => a - b);
    const [key, known] = [subset.join(), recent.get(file) ?? new Map<string, WebFont>()];
    const font = known.get(key) ?? new WebFont(file, subset);
    known.delete(key);
    recent.set(file, known.set(key, font));
    if (known.size > MOST_KEPT) known.delete([...known.keys()][0]);
    return font;
  }

  private constructor(file: Uint8Array, subset: number[]) {
    const font = new Reader({ subset, compound2simple: true }).read(new Uint8Array(file).buffer);
    for (const { unicode, advanceWidth } of font.glyf)
      for (const code of (unicode as number[] | undefined) ?? [])
        this.advances.set(code, advanceWidth / font.head.unitsPerEm);
    this.url = dataUrl('font/ttf', new Uint8Array(new Writer().write(font)));
  }

  /** A text's width at size 1. */
  measure(text: string): number {
    let [width, lacking] = [0, ''];
    for (let i = 0; i < text.length; i++) {
      const advance = this.advances.get(text.charCodeAt(i));
      if (advance === undefined) lacking += text[i];
      else width += advance;
    }
    return lacking ? width + FALLBACK_ADVANCE * displayWidth(lacking) : width;
  }
}
