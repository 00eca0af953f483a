import { type Diagnostic, languageTag, type Result, TENTHS_PER_DAY, UNIX_EPOCH_DAY } from '../../core/index.ts';
import { Painter } from '../looks/painter.ts';
import { Pages, type Paginated } from '../pages/draw.ts';
import { type Picture } from '../pages/picture.ts';
import { checkTagCount, declareArchival } from './archive.ts';
import { type Deflate, MAX_TEXT, PdfDocument } from './document.ts';
import { type FontLoader } from './font-loader.ts';
import { Fonts } from './fonts.ts';
import { embedImages } from './images.ts';
import { Outline, planOutline } from './outline.ts';
import { Structure } from './tags/structure.ts';
import { Typesetter } from './typeset.ts';

/** The longest side that a PDF page may have, in its own units. */
const MAX_SIDE = 14_400;

/** What the host lends. */
export interface PdfMeans {
  readonly loadFont: FontLoader;
  /** Compresses a page in zlib's format. Without it pdfkit does, at a level that takes twice as long. */
  readonly deflate?: Deflate;
}

function infoOf(title: string, { now, options: { pdf } }: Result): PDFKit.DocumentInfo {
  // The same texts go into XML, which has no control characters.
  const texts = Object.entries({ Title: title, Author: pdf?.author, Subject: pdf?.subject, Keywords: pdf?.keywords })
    .map(
      ([key, text = '']) =>
        [
          key,
          text
            .slice(0, MAX_TEXT)
            .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]+/gu, ' ')
            .trim(),
        ] as const,
    )
    .filter(([, text]) => text);
  const CreationDate = new Date((now - UNIX_EPOCH_DAY * TENTHS_PER_DAY) * 100);
  return { ...Object.fromEntries(texts), Creator: 'Fanfold', Producer: 'Fanfold', CreationDate };
}

/** What must be known of the pages before they are drawn: their pictures, and the groups to be named at each depth. */
function surveyOf(pages: Paginated, { letter }: Result): { pictures: Picture[]; groups: number[] } {
  if (!(pages instanceof Pages)) {
    const { pictures, bookmarks } = pages.draw(0, true);
    const groups = letter && bookmarks.length ? [letter.letters.starts.length - 1] : [];
    return { pictures: pictures.map(({ picture }) => picture), groups };
  }
  const { title, preface, header, list, ending, pageFooter, appendices, groupings, forward } = pages.parts;
  const elements = [
    title,
    preface,
    header,
    list,
    ending,
    pageFooter,
    ...appendices,
    forward?.carried,
    forward?.brought,
  ];
  elements.push(...groupings.flatMap(({ header, continued, footer }) => [header, continued, footer]));
  return {
    pictures: elements.flatMap((lines = []) =>
      lines.flatMap(({ items }) => items.flatMap(({ picture }) => picture ?? [])),
    ),
    groups: groupings.map(({ label, starts }) => (label ? starts.length - 1 : 0)),
  };
}

/** Readies a PDF, so that its warnings are known before its first byte. The same pages and time give the same bytes. */
export async function preparePdf(
  pages: Paginated,
  result: Result,
  { loadFont, deflate }: PdfMeans,
  onProgress?: (share: number) => void,
): Promise<{ warnings: Diagnostic[]; chunks: Generator<Uint8Array<ArrayBuffer>> }> {
  const { paper, title } = pages.layout;
  const { bookmarks = true, bookmarkLevels = Infinity, pdfa = false, tagged = false } = result.options.pdf ?? {};
  const [language, path] = [languageTag(result.options.language ?? 'en'), [...result.path, 'options', 'pdf']];
  // A null font keeps pdfkit from loading Helvetica, which would not be embedded.
  const pdf = new PdfDocument(
    {
      autoFirstPage: false,
      pdfVersion: '1.7',
      displayTitle: true,
      font: null as never,
      info: infoOf(title, result),
      lang: language,
    },
    deflate,
  );
  const [painter, { pictures, groups }] = [new Painter(pages.layout), surveyOf(pages, result)];
  if (pdfa && tagged) checkTagCount(pages, painter, path);
  if (pdfa) await declareArchival(pdf, loadFont);
  const fonts = await Fonts.load(pdf, pages.layout, language, loadFont);
  const images = await embedImages(pdf, pictures, pdfa);
  const unit = Math.ceil(Math.max(paper.width, paper.height) / MAX_SIDE);
  const typesetter = new Typesetter(pdf, { paper, painter, fonts, images, unit });
  const plan = planOutline(bookmarks ? groups : [], bookmarkLevels, path);
  const [outline, structure] = [new Outline(pdf, plan), tagged ? new Structure(pdf, painter) : undefined];
  const sides = [paper.width, paper.height].map((side) => Number((side / unit).toFixed(3)));
  const sheet = `/MediaBox [0 0 ${sides.join(' ')}]${unit > 1 ? ` /UserUnit ${unit}` : ''}`;

  function* chunks(): Generator<Uint8Array<ArrayBuffer>> {
    for (let index = 0; index < pages.count; index++) {
      const page = pages.draw(index, tagged || plan.depths > 0);
      const edges = painter.edges(page);
      const content = typesetter.set(page, edges, structure?.mark(page));
      const id = pdf.addDrawnPage(tagged ? `${sheet} /StructParents ${index} /Tabs /S` : sheet, content);
      structure?.write(id);
      for (const bookmark of page.bookmarks) {
        const top = edges[Math.min(bookmark.row, page.rows)] - paper.rowHeight / 2;
        outline.add(bookmark, id, (paper.height - top) / unit);
      }
      if (index % 16 !== 15) continue;
      onProgress?.((index + 1) / pages.count);
      yield pdf.drain();
    }
    fonts.end();
    outline.end();
    structure?.end();
    pdf.end();
    yield pdf.drain();
  }
  return { warnings: [...fonts.warnings, ...plan.warnings], chunks: chunks() };
}
