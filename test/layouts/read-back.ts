// Reads finished reports the way their readers do.
import { getDocumentProxy, getResolvedPDFJS } from 'unpdf';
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

/** A report as a PDF, read back. `count` is the number of pages that rendering gave. */
export async function printedPdf(files, transaction, options) {
  const rendered = await report(files, transaction, { ...options, format: 'pdf' });
  const bytes = await rendered.bytes();
  const source = Buffer.from(bytes).toString('latin1');
  return { ...rendered, bytes, source, count: rendered.pages, ...(await readPdf(bytes)) };
}

/** What `read` finds in a PDF that PDF.js has opened. */
export async function inPdf(bytes, read) {
  const pdf = await getDocumentProxy(bytes.slice(), { verbosity: 0, stopAtErrors: true });
  try {
    return await read(pdf);
  } finally {
    await pdf.loadingTask.destroy();
  }
}

/** The bookmarks, each with the number of its page and the height that it leads to. */
export function outlineOf(bytes) {
  return inPdf(bytes, async (pdf) => {
    const read = (entries) =>
      Promise.all(
        entries.map(async ({ title, dest, items }) => ({
          title,
          page: 1 + (await pdf.getPageIndex(dest[0])),
          top: dest[3],
          items: await read(items),
        })),
      );
    return read((await pdf.getOutline()) ?? []);
  });
}

/** Each page's `tags`, as `{ role, alt, text, children }`, and the texts that are its `artifacts` or are `unmarked`. */
export function structureOf(bytes) {
  const readPage = async (page) => {
    const [texts, open] = [new Map(), []];
    for (const { type, id, tag, str } of (await page.getTextContent({ includeMarkedContent: true })).items) {
      const key = open.at(-1) ?? 'unmarked';
      if (type === 'endMarkedContent') open.pop();
      else if (type) open.push(id ?? tag);
      else if (str.trim()) texts.set(key, [...(texts.get(key) ?? []), str]);
    }
    const read = ({ role, alt, children }) => ({
      role,
      alt,
      text: children.flatMap(({ id }) => texts.get(id) ?? []).join(' '),
      children: children.filter((child) => child.role).map(read),
    });
    const tags = read(await page.getStructTree()).children[0].children[0].children;
    return { tags, artifacts: texts.get('Artifact') ?? [], unmarked: texts.get('unmarked') ?? [] };
  };
  return inPdf(bytes, (pdf) =>
    Promise.all(Array.from({ length: pdf.numPages }, (_, i) => pdf.getPage(i + 1).then(readPage))),
  );
}

/** What paints a page, as `[name, ...operands]`. An image's operand is its pixels. */
export async function paintingOf(bytes, number = 1) {
  // PDF.js needs this for fonts, and Node 20 lacks it.
  ArrayBuffer.prototype.transferToFixedLength ??= function (length) {
    return this.slice(0, length);
  };
  const names = new Map(Object.entries((await getResolvedPDFJS()).OPS).map(([name, code]) => [code, name]));
  return inPdf(bytes, async (pdf) => {
    const page = await pdf.getPage(number);
    const { fnArray, argsArray } = await page.getOperatorList();
    const image = (id) =>
      new Promise((resolve) => (id.startsWith('g_') ? page.commonObjs : page.objs).get(id, resolve));
    const read = async (code, i) => {
      const [name, operands] = [names.get(code), argsArray[i] ?? []];
      return name === 'paintImageXObject' ? [name, [...(await image(operands[0])).data]] : [name, ...operands];
    };
    return Promise.all(fnArray.map(read));
  });
}

/** What text and PDF have in common: everything but blanks and rules. */
export const ink = (text) => text.replace(/^[-= ]+$/gm, '').replace(/\s/g, '');
