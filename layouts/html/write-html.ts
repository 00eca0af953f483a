import { counted, dataUrl } from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { type Family } from '../looks/look.ts';
import { Painter } from '../looks/painter.ts';
import { type Paginated } from '../pages/draw.ts';
import { type Weight } from '../pages/page.ts';
import { contents } from './contents.ts';
import { escaped } from './markup.ts';
import { PageMarkup } from './page-markup.ts';
import { fontFace, styleSheet } from './style-sheet.ts';
import { boxesMarkup } from './svg.ts';
import { WebFont } from './web-font.ts';

/** Even if a value did get through as markup, it could neither run nor fetch anything. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'";
const CHUNK = 1 << 17;

/** What the pages refer to: the paper's own decoration, and each logo. */
function* definitions({ paper }: Painter, { images }: PageMarkup): Generator<string> {
  if (!paper.length && !images.size) return;
  yield `<svg width="0" height="0" style="position:absolute" aria-hidden="true"><defs><g id="stationery">${boxesMarkup(paper)}</g>\n`;
  for (const [bytes, { id, type }] of images)
    yield `<symbol id="${id}" viewBox="0 0 1 1" preserveAspectRatio="none"><image width="1" height="1" preserveAspectRatio="none" href="${dataUrl(type, bytes)}"/></symbol>\n`;
  yield '</defs></svg>\n';
}

/** Readies one HTML document that needs no other file. The same pages give the same bytes. */
export async function prepareHtml(
  pages: Paginated,
  loadFont: (weight: Weight, family: Family) => Promise<Uint8Array>,
  onProgress?: (share: number) => void,
): Promise<Generator<Uint8Array<ArrayBuffer>>> {
  const { title, paper, look, characters } = pages.layout;
  const painter = new Painter(pages.layout);
  const markup = new PageMarkup(painter, paper);
  let hasContents = false;
  for (let index = 0; index < pages.count; index++) {
    const page = pages.draw(index, !hasContents);
    hasContents ||= page.bookmarks.length > 0;
    markup.survey(page);
  }
  const weights = new Set<Weight>([
    'regular',
    'bold',
    ...Array.from(markup.classes.inks.keys(), ({ weight }) => weight),
  ]);
  for (const weight of weights)
    markup.fonts.set(weight, WebFont.of(await loadFont(weight, look.family), [...characters, ...markup.characters]));

  function* pieces(): Generator<string> {
    const faces = Array.from(markup.fonts, ([weight, { url }]) => fontFace(weight, url));
    yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta name="generator" content="Fanfold">
<title>${escaped(title)}</title>
<style>
${[...faces, styleSheet(paper, look, pages.count), ...markup.classes.rules(paper.fontSize)].join('\n')}
</style>
</head>
<body>
<header><h1>${escaped(title)}</h1> <span>${counted(pages.count, 'page')}</span>\n`;
    if (hasContents) yield* contents(pages);
    yield '</header>\n';
    yield* definitions(painter, markup);
    yield '<main>\n';
    for (let index = 0; index < pages.count; index++) {
      yield markup.write(pages.draw(index, true));
      if (index % 16 === 15) onProgress?.((index + 1) / pages.count);
    }
    yield '</main>\n</body>\n</html>\n';
  }

  function* chunks(): Generator<Uint8Array<ArrayBuffer>> {
    const out = new ByteWriter(2 * CHUNK);
    for (const piece of pieces()) {
      out.text(piece);
      if (out.length >= CHUNK) yield out.take();
    }
    if (out.length) yield out.take();
  }
  return chunks();
}
