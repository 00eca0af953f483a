// Reads finished reports the way their readers do.
import { getDocumentProxy } from 'unpdf';
import { report } from '../support/run.ts';

export const pagesOf = (text) => text.split('\f').map((page) => page.replace(/\n$/, '').split('\n'));

/** The lines under the rule that closes a page's headings. */
export const bodyOf = (page) => page.slice(page.findIndex((line) => /^=+$/.test(line)) + 1);

export async function printed(files, transaction = {}) {
  const rendered = await report(files, transaction);
  const text = await rendered.text();
  const pages = pagesOf(text);
  const body = pages.flatMap(bodyOf);
  /** The body without rules and empty lines, with a bar for each run of blanks between two values. */
  const cells = body.filter((line) => /[^-= ]/.test(line)).map((line) => line.trim().replace(/ {2,}/g, '|'));
  return { text, pages, body, cells, warnings: rendered.warnings };
}

/** Each page of a PDF as PDF.js sees it: its size, and its texts with their edges. */
export async function readPdf(bytes) {
  const pdf = await getDocumentProxy(bytes.slice(), { verbosity: 0 });
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const { items } = await page.getTextContent();
    const texts = items
      .filter(({ str }) => str.trim())
      .map(({ str, transform, width }) => ({
        text: str,
        left: transform[4],
        right: transform[4] + width,
        y: transform[5],
      }));
    pages.push({ width: page.view[2], height: page.view[3], texts, text: texts.map(({ text }) => text).join(' ') });
  }
  const { info } = await pdf.getMetadata();
  await pdf.loadingTask.destroy();
  return { pages, info };
}

/** What text and PDF have in common: everything but blanks and rules. */
export const ink = (text) => text.replace(/^[-= ]+$/gm, '').replace(/\s/g, '');
