import { counted, type Diagnostic, TENTHS_PER_DAY, UNIX_EPOCH_DAY, warning } from '../../core/index.ts';
import { type Paginated } from '../pages/draw.ts';
import { PdfDocument } from './document.ts';
import { type Weight } from '../pages/page.ts';
import { Typeface } from './typeface.ts';
import { Typesetter } from './typeset.ts';

/** Gives the TrueType file of a weight. Where that is depends on who runs the layouts. */
export type FontLoader = (weight: Weight, family?: 'sans' | 'mono') => Promise<Uint8Array>;

/** The longest side that a PDF page may have, in its own units. */
const MAX_SIDE = 14_400;

function missingGlyphs(characters: ReadonlySet<string>, faces: readonly Typeface[]): Diagnostic[] {
  const missing = [...characters].filter((character) => !faces.every((face) => face.has(character)));
  if (!missing.length) return [];
  const name = (character: string): string =>
    `${character} (U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')})`;
  const examples = missing.slice(0, 10).map(name).join(', ') + (missing.length > 10 ? ', …' : '');
  return [
    warning(
      'missing-glyph',
      `The PDF's font lacks ${counted(missing.length, 'character')}, printed as a box: ${examples}. The text format has every character.`,
    ),
  ];
}

/** Readies a PDF, so that its warnings are known before its first byte. The same pages and time give the same bytes. */
export async function preparePdf(
  pages: Paginated,
  source: number | { readonly now: number },
  loadFont: FontLoader,
  onProgress?: (share: number) => void,
): Promise<{ warnings: Diagnostic[]; chunks: Generator<Uint8Array<ArrayBuffer>> }> {
  const { paper, title, characters, hasItalics } = pages.layout;
  const now = typeof source === 'number' ? source : source.now;
  const CreationDate = new Date((now - UNIX_EPOCH_DAY * TENTHS_PER_DAY) * 100);
  const info = { Title: title, Creator: 'Fanfold', Producer: 'Fanfold', CreationDate };
  // A null font keeps pdfkit from loading Helvetica, which would not be embedded.
  const pdf = new PdfDocument({
    autoFirstPage: false,
    pdfVersion: '1.7',
    displayTitle: true,
    font: null as never,
    info,
  });
  const weights: Weight[] = hasItalics ? ['regular', 'bold', 'italic', 'boldItalic'] : ['regular', 'bold'];
  const faces = (await Promise.all(weights.map((weight) => loadFont(weight)))).map(
    (file) => new Typeface(pdf.embed(file)),
  );
  const [regular, bold, italic = regular, boldItalic = bold] = faces;
  const typesetter = new Typesetter(paper, { regular, bold, italic, boldItalic });
  const fonts = faces.map(({ font }) => font);
  const unit = Math.ceil(Math.max(paper.width, paper.height) / MAX_SIDE);

  function* chunks(): Generator<Uint8Array<ArrayBuffer>> {
    for (let index = 0; index < pages.count; index++) {
      const content = typesetter.set(pages.draw(index), 1 / unit);
      pdf.addDrawnPage([paper.width / unit, paper.height / unit], unit, fonts, content);
      if (index % 16 !== 15) continue;
      onProgress?.((index + 1) / pages.count);
      yield pdf.drain();
    }
    pdf.end();
    yield pdf.drain();
  }
  return { warnings: missingGlyphs(characters, faces), chunks: chunks() };
}
