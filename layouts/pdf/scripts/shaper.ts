import bidiFactory from 'bidi-js';
import { type Weight } from '../../pages/page.ts';
import { type PdfDocument } from '../document.ts';
import { type FontLoader } from '../font-loader.ts';
import { type GlyphRun, INVISIBLE } from '../typeface.ts';
import { ComposedFont } from './composed-font.ts';
import { type Fallback, type Fallbacks, loadFallbacks, type Needs } from './fallbacks.ts';
import { type SourceFont } from './source-font.ts';
import { UNITS } from './truetype.ts';

/** Part of a line, in one weight. */
export interface Piece {
  readonly text: string;
  readonly weight: Weight;
}

export interface ShapedRun extends GlyphRun {
  /** The position of the piece that it sets, or sets a part of. */
  readonly piece: number;
}

/** Characters of one piece that have one font and one direction. */
interface Stretch {
  readonly piece: number;
  readonly source: SourceFont;
  readonly level: number;
  readonly from: number;
  to: number;
}

// Its types describe an ES module, but Node finds CommonJS.
const bidi = (bidiFactory as unknown as () => import('bidi-js').Bidi)();
/** What one font must draw whole: a character with its marks, or emoji that are joined. */
const UNIT = /.(?:\u200d\p{Extended_Pictographic}|[\p{M}\p{Emoji_Modifier}\p{Default_Ignorable_Code_Point}])*/gsu;
const DIRECTION_MARK = /([\u200e\u200f\u061c])/;
/** PDF.js takes a monospaced blank for the end of a text, and would copy right-to-left words in the wrong order. */
const WIDEST_BLANK = 590;
const MOST_REMEMBERED = 2000;

/** bidi-js reads UTF-16 units, so each half of a pair is given as a character of the pair's own direction. */
function levelsOf(line: string): Uint8Array {
  const standIns: Record<string, string | undefined> = {
    L: 'aa',
    R: 'אא',
    AL: 'اا',
    EN: '11',
    AN: '١١',
    NSM: '\u0300\u0300',
  };
  const units = line.replace(/[\u{10000}-\u{10ffff}]/gu, (pair) => standIns[bidi.getBidiCharTypeName(pair)] ?? '!!');
  return bidi.getEmbeddingLevels(units).levels;
}

/** Rule L2 of the bidirectional algorithm, for whole stretches. */
function leftToRight(stretches: Stretch[]): Stretch[] {
  for (let level = stretches.reduce((most, each) => Math.max(most, each.level), 0); level > 0; level--) {
    for (let first = 0, end = 0; first < stretches.length; first = ++end) {
      while (stretches[end]?.level >= level) end++;
      stretches.slice(first, end).forEach((stretch, i) => (stretches[end - 1 - i] = stretch));
    }
  }
  return stretches;
}

/** Sets the lines that need more than a glyph for each character: other fonts, joined letters, or right-to-left order. */
export class Shaper {
  readonly fallbacks: Fallbacks;
  private readonly pdf: PdfDocument;
  private readonly language: string;
  private readonly lines = new Map<string, ShapedRun[]>();
  private readonly sources = new Map<string, SourceFont | undefined>();
  private fonts = 1;
  private font = new ComposedFont(this.fonts);

  private constructor(pdf: PdfDocument, fallbacks: Fallbacks, language: string) {
    this.pdf = pdf;
    this.fallbacks = fallbacks;
    this.language = language;
  }

  static async load(pdf: PdfDocument, needs: Needs, loadFont: FontLoader): Promise<Shaper> {
    return new Shaper(pdf, await loadFallbacks(needs, loadFont), needs.language);
  }

  private sourceOf(unit: string, weight: Weight): SourceFont | undefined {
    const key = `${weight} ${unit}`;
    if (!this.sources.has(key)) {
      const visible = [...unit].filter((character) => !INVISIBLE.test(character));
      const fits = ({ weights, isFor }: Fallback): boolean =>
        !visible.length || (visible.some(isFor) && visible.every((character) => weights[weight].has(character)));
      this.sources.set(key, this.fallbacks.chain.find(fits)?.weights[weight]);
    }
    return this.sources.get(key);
  }

  private stretches(pieces: readonly Piece[], line: string): Stretch[] {
    const [levels, stretches]: [Uint8Array, Stretch[]] = [levelsOf(line), []];
    let at = 0;
    pieces.forEach(({ text, weight }, piece) => {
      for (const unit of text.split(DIRECTION_MARK).flatMap((part) => part.match(UNIT) ?? [])) {
        for (const each of this.sourceOf(unit, weight) ? [unit] : unit) {
          // The look's own font draws a box for what no font has.
          const source = this.sourceOf(each, weight) ?? this.fallbacks.chain[0].weights[weight];
          const [last, level, from] = [stretches.at(-1), levels[at], at];
          at += each.length;
          if (last?.piece === piece && last.source === source && last.level === level) last.to = at;
          else stretches.push({ piece, source, level, from, to: at });
        }
      }
    });
    return stretches;
  }

  /** The first strong character gives a line its direction. */
  line(pieces: readonly Piece[]): readonly ShapedRun[] {
    const key = pieces.map(({ text, weight }) => `${weight} ${text}`).join('\n');
    const known = this.lines.get(key);
    if (known) return known;
    if (this.font.isFull) {
      this.end();
      this.font = new ComposedFont(++this.fonts);
    }
    const line = pieces.map(({ text }) => text).join('');
    const runs: { piece: number; font: string; ids: number[]; length: number; width: number }[] = [];
    for (const { piece, source, level, from, to } of leftToRight(this.stretches(pieces, line))) {
      if (runs.at(-1)?.piece !== piece) runs.push({ piece, font: this.font.name, ids: [], length: 0, width: 0 });
      const [run, isRightToLeft] = [runs[runs.length - 1], level % 2 === 1];
      for (const cluster of source.shape(line, from, to, isRightToLeft, this.language)) {
        if (cluster.text === ' ') cluster.advance = Math.min(cluster.advance, WIDEST_BLANK);
        run.length = run.ids.push(...this.font.idsOf(cluster, isRightToLeft));
        run.width += Math.max(0, cluster.advance) / UNITS;
      }
    }
    if (this.lines.size >= MOST_REMEMBERED) this.lines.clear();
    this.lines.set(key, runs);
    return runs;
  }

  end(): void {
    this.font.embed(this.pdf);
  }
}
