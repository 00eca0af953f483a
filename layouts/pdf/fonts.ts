import { counted, type Diagnostic, warning } from '../../core/index.ts';
import { type Paginated } from '../pages/draw.ts';
import { type Weight } from '../pages/page.ts';
import { type PdfDocument } from './document.ts';
import { type FontLoader } from './font-loader.ts';
import type { Fallbacks } from './scripts/fallbacks.ts';
import type { Piece, ShapedRun, Shaper } from './scripts/shaper.ts';
import { Typeface } from './typeface.ts';

const MOST_NAMED = 20;
const encoder = new TextEncoder();

function missingGlyphs({ missing, isComplete }: Omit<Fallbacks, 'chain'>): Diagnostic[] {
  if (!missing.length) return [];
  const name = (character: string): string =>
    `${character} (U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')})`;
  const examples = missing.slice(0, MOST_NAMED).map(name).join(', ') + (missing.length > MOST_NAMED ? ', …' : '');
  const advice = !isComplete
    ? 'A fallback font could not be loaded. If the page is offline, go online and reload it.'
    : 'Put a font with them in a folder, and name it with --fonts DIR on fanfold run or fanfold serve.';
  const lack = `The PDF's fonts lack ${counted(missing.length, 'character')}, printed as a box: ${examples}.`;
  return [warning('missing-glyph', `${lack} ${advice} The text format has every character.`)];
}

/** The fonts of one PDF: the look's own and, only if some character needs them, fallbacks with a shaper. */
export class Fonts {
  readonly faces: Readonly<Record<Weight, Typeface>>;
  readonly warnings: readonly Diagnostic[];
  private readonly pdf: PdfDocument;
  private readonly selected = new Set<string>();
  private readonly shaper: Shaper | undefined;

  private constructor(pdf: PdfDocument, faces: Fonts['faces'], warnings: readonly Diagnostic[] = [], shaper?: Shaper) {
    this.pdf = pdf;
    this.faces = faces;
    this.shaper = shaper;
    this.warnings = warnings;
  }

  static async load(
    pdf: PdfDocument,
    { characters, hasItalics, look: { family } }: Paginated['layout'],
    language: string,
    loadFont: FontLoader,
  ): Promise<Fonts> {
    const weights: Weight[] = hasItalics ? ['regular', 'bold', 'italic', 'boldItalic'] : ['regular', 'bold'];
    const files = await Promise.all(weights.map((weight) => loadFont(weight, family)));
    const loaded = files.map((file) => new Typeface(pdf.embed(file)));
    const [regular, bold, italic = regular, boldItalic = bold] = loaded;
    const faces = { regular, bold, italic, boldItalic };
    const all = [...characters];
    if (all.every((character) => loaded.every((face) => face.isSimple(character)))) return new Fonts(pdf, faces);
    const lacking = all.filter((character) => !regular.has(character) || !bold.has(character));
    const scripts = await import('./scripts/shaper.ts').catch(() => undefined);
    if (!scripts) return new Fonts(pdf, faces, missingGlyphs({ missing: lacking, isComplete: false }));
    const shaper = await scripts.Shaper.load(pdf, { own: files, family, lacking, language }, loadFont);
    for (const face of loaded) face.hasShaper = true;
    return new Fonts(pdf, faces, missingGlyphs(shaper.fallbacks), shaper);
  }

  /** Sets a line of pieces in any scripts. The runs are from left to right. */
  line(pieces: readonly Piece[]): readonly ShapedRun[] {
    const runs: ShapedRun[] = [];
    for (const [piece, { text, weight }] of pieces.entries()) {
      const [face, bytes] = [this.faces[weight], encoder.encode(text)];
      if (!face.take(bytes, 0, bytes.length) && this.shaper) return this.shaper.line(pieces);
      const { font, ids, length, width } = face;
      runs.push({ piece, font, ids: ids.slice(0, length), length, width });
    }
    return runs;
  }

  /** The operator that chooses a font. Only those that are chosen are embedded. */
  select(font: string, size: number): string {
    this.selected.add(font);
    return `/${font} ${size.toFixed(2)} Tf`;
  }

  end(): void {
    for (const { font, embedded } of Object.values(this.faces))
      if (this.selected.has(font)) this.pdf.resources.Font[font] = embedded.ref();
    this.shaper?.end();
  }
}
