import { inflateSync } from 'node:zlib';
import { encode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { planOutline } from '../../layouts/pdf/outline.ts';
import { report, show } from '../support/run.ts';
import { inPdf, outlineOf, paintingOf, printedPdf as pdf, structureOf } from './read-back.ts';

const RECORDS = Array.from({ length: 120 }, (_, i) => [`R${Math.floor(i / 40)}`, `C${Math.floor(i / 20)}`, `${i + 1}`]);
const SALES = `REGION,CITY,N\n${RECORDS.join('\n')}\n`;
const worksheet = show(
  { field: 'REGION', sort: 'C1' },
  { field: 'CITY', sort: 'C2' },
  { field: 'N', functions: ['SUM'] },
);
const sales = (options, more) => pdf(SALES, { title: 'Sales', worksheet, options: { pdf: options }, ...more });

const PIXELS = [255, 0, 0, 255, 0, 0, 255, 128, 0, 255, 0, 255];
const withLogo = (png, type = 'png') => ({
  layout: {
    title: [{ logo: `data:image/${type};base64,${Buffer.from(png).toString('base64')}`, length: 10, height: 2 }],
  },
});
const LOGO = withLogo(encode({ width: 3, height: 1, data: Uint8Array.from(PIXELS) }));

describe('bookmarks', () => {
  it('nest by control break, and each leads to its group’s first record', async () => {
    const { bytes, pages } = await sales();
    const outline = await outlineOf(bytes);
    const key = ({ title }) => title.slice(-2);
    expect(outline.map((region) => [region, ...region.items].map(key).join())).toEqual([
      'R0,C0,C1',
      'R1,C2,C3',
      'R2,C4,C5',
    ]);
    for (const city of outline.flatMap(({ items }) => items))
      expect(
        pages[city.page - 1].texts.filter(({ y }) => y < city.top && y > city.top - 25).map(({ text }) => text),
      ).toContain(key(city));
  });

  it('lead to each letter', async () => {
    const { bytes } = await pdf('A\nAda\nBob\n', { worksheet: show({ field: 'A', sort: 'C1' }), letter: 'Dear {A}' });
    expect(await outlineOf(bytes)).toMatchObject([
      { title: 'Ada', page: 1 },
      { title: 'Bob', page: 2 },
    ]);
  });

  it('can be limited or left out', async () => {
    expect(await outlineOf((await sales({ bookmarkLevels: 1 })).bytes)).toMatchObject(Array(3).fill({ items: [] }));
    expect(await outlineOf((await sales({ bookmarks: false })).bytes)).toEqual([]);
  });

  it('keep a key’s characters', async () => {
    const { bytes } = await pdf('K\n) >> \\ Ж山\n', { worksheet: show({ field: 'K', sort: 'C1' }) });
    expect((await outlineOf(bytes))[0].title).toContain(') >> \\ Ж山');
  });

  it.each([
    [[10, 19_990], Infinity, { depths: 2, stride: 1, warnings: [] }],
    [[10, 19_991], Infinity, { depths: 1, stride: 1, warnings: [{ code: 'bookmark-limit' }] }],
    [[10, 19_991], 1, { depths: 1, stride: 1, warnings: [] }],
    [[50_000, 60_000], Infinity, { depths: 1, stride: 3, warnings: [{ code: 'bookmark-limit' }] }],
  ])('of %j groups in %d levels stay within the limit', (counts, levels, plan) => {
    expect(planOutline(counts, levels, [])).toMatchObject(plan);
  });
});

describe('metadata', () => {
  it('is the same in the dictionary and in XML', async () => {
    const options = { language: '2', pdf: { author: 'Zoë <b> & (co)', subject: 'Q1\u0007', keywords: 'a, b' } };
    const { info, metadata } = await inPdf((await pdf(SALES, { title: '山', options })).bytes, (file) =>
      file.getMetadata(),
    );
    expect(info).toMatchObject({
      Title: '山',
      Author: 'Zoë <b> & (co)',
      Subject: 'Q1',
      Keywords: 'a, b',
      Language: 'de',
    });
    expect(['dc:title', 'dc:creator', 'dc:description', 'pdf:keywords'].map((name) => metadata.get(name))).toEqual([
      info.Title,
      [info.Author],
      info.Subject,
      info.Keywords,
    ]);
  });

  it.each([{ pdfa: true }, { pdfa: true, tagged: true }])('with %j declares PDF/A-2b in sRGB', async (options) => {
    const { bytes, source } = await sales(options);
    const { metadata } = await inPdf(bytes, (file) => file.getMetadata());
    expect([metadata.get('pdfaid:part'), metadata.get('pdfaid:conformance')]).toEqual(['2', 'B']);
    const [, id] = /\/S \/GTS_PDFA1[^>]*\/DestOutputProfile (\d+)/.exec(source);
    const [, profile] = new RegExp(`\n${id} 0 obj[^>]*>>\nstream\n([^]*?)\nendstream`).exec(source);
    expect(inflateSync(Buffer.from(profile, 'latin1')).toString('latin1', 12, 20)).toBe('mntrRGB ');
    expect(source).toMatch(/^%PDF-1\.7\n%[\x80-\xff]{4}[^]*\/ID \[<\w{32}> <\w{32}>\][^]*%%EOF\n$/);
    expect((await sales()).source).not.toContain('pdfaid');
  });
});

describe('tags', () => {
  const cells = ({ children }) => children.map(({ role, text }) => `${role} ${text}`.trim());
  const tableOf = ({ tags }) => tags.find(({ role }) => role === 'Table').children;

  it('make a table of each page, with every record once and under its heading', async () => {
    const pages = await structureOf((await sales({ tagged: true })).bytes);
    expect(pages.length).toBeGreaterThan(2);
    expect(pages[0].tags[0]).toMatchObject({ role: 'H1', text: 'Sales' });
    expect(pages[1].artifacts).toContain('Sales');
    for (const page of pages) {
      expect(cells(tableOf(page)[0])).toEqual(['TH REGION', 'TH CITY', 'TH N']);
      expect(page.unmarked).toEqual([]);
    }
    const rows = pages.flatMap((page) => tableOf(page).slice(1)).map(cells);
    expect(rows.slice(0, 2)).toEqual([
      ['TD R0', 'TD C0', 'TD 1'],
      ['TD', 'TD', 'TD 2'],
    ]);
    expect(rows.filter((row) => !/TH/.test(row)).map((row) => row[2])).toEqual(RECORDS.map(([, , n]) => `TD ${n}`));
    expect(rows.at(-1)).toEqual(['TH Grand total', 'TD 7,260']);
  });

  it('keep a wrapped text in one cell', async () => {
    const transaction = { worksheet: show({ field: 'T', length: 8 }, 'N'), options: { pdf: { tagged: true } } };
    const [page] = await structureOf((await pdf('T,N\none two three four,1\n', transaction)).bytes);
    expect(tableOf(page).slice(1).map(cells)).toEqual([['TD one two three four', 'TD 1']]);
  });

  it('make paragraphs of a letter, and a figure of a logo', async () => {
    const letter = { letter: `# Dear {A}\n\n${'word '.repeat(40)}\n\nEnd` };
    const [page] = await structureOf((await pdf('A\nx\n', { ...letter, options: { pdf: { tagged: true } } })).bytes);
    expect(page.tags.map(({ text }) => text)).toEqual(['Dear x', 'word '.repeat(40).trim(), 'End']);
    const [first] = await structureOf((await sales({ tagged: true }, LOGO)).bytes);
    expect(first.tags[0]).toMatchObject({ role: 'Figure', alt: expect.stringMatching(/\w/) });
  });

  it('find the table in a letter', async () => {
    const letter = 'Dear {A},\n\n| Item | Price |\n| - | - |\n| Rope | 5 |\n\nYours';
    const [page] = await structureOf((await pdf('A\nx\n', { letter, options: { pdf: { tagged: true } } })).bytes);
    expect(page.tags.map(({ role }) => role)).toEqual(['P', 'Table', 'P']);
    expect(tableOf(page).map(cells)).toEqual([
      ['TH Item', 'TH Price'],
      ['TD Rope', 'TD 5'],
    ]);
  });

  it('change nothing that is seen, over several branches of the page tree', async () => {
    const csv = `N\n${Array.from({ length: 600 }, (_, i) => i).join('\n')}\n`;
    const [plain, tagged] = await Promise.all(
      [false, true].map((tagged) => pdf(csv, { options: { pageSize: 8, pdf: { tagged } } })),
    );
    expect(plain.pages.length).toBeGreaterThan(128);
    expect(tagged.pages.map(({ text }) => text)).toEqual(plain.pages.map(({ text }) => text));
  });
});

describe('a logo', () => {
  const palette = [PIXELS.slice(0, 4), PIXELS.slice(4, 8), PIXELS.slice(8)];
  it.each([
    ['with alpha', { data: Uint8Array.from(PIXELS) }],
    ['of 16 bits', { depth: 16, data: Uint16Array.from(PIXELS, (value) => 257 * value) }],
    [
      'with a palette of 2 bits',
      { depth: 2, channels: 1, palette: [palette[1], palette[0], palette[2]], data: Uint8Array.of(0b01_00_10_00) },
    ],
  ])('%s keeps its pixels, and is embedded once', async (_, image) => {
    const { bytes, source, count } = await sales({}, withLogo(encode({ width: 3, height: 1, ...image })));
    expect(await paintingOf(bytes, count)).toContainEqual(['paintImageXObject', PIXELS]);
    expect(source.match(/\/SMask/g)).toHaveLength(1);
  });

  it('that is a JPEG goes in as it is, once, and is turned as its Exif says', async () => {
    // A white picture of 16 by 8 pixels, and the mark of one that lies on its side.
    const jpeg = Buffer.from(
      '/9j/4AAQSkZJRgABAQEAPAA8AAD/2wBDAAgGBgcGBQgHBwcJCQgKDBQNDAsLDBkSEw8UHRofHh0aHBwgJC4nICIsIxwcKDcpLDAxNDQ0Hyc5PTgyPC4zNDL/2wBDAQkJCQwLDBgNDRgyIRwhMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjIyMjL/wAARCAAIABADASIAAhEBAxEB/8QAHwAAAQUBAQEBAQEAAAAAAAAAAAECAwQFBgcICQoL/8QAtRAAAgEDAwIEAwUFBAQAAAF9AQIDAAQRBRIhMUEGE1FhByJxFDKBkaEII0KxwRVS0fAkM2JyggkKFhcYGRolJicoKSo0NTY3ODk6Q0RFRkdISUpTVFVWV1hZWmNkZWZnaGlqc3R1dnd4eXqDhIWGh4iJipKTlJWWl5iZmqKjpKWmp6ipqrKztLW2t7i5usLDxMXGx8jJytLT1NXW19jZ2uHi4+Tl5ufo6erx8vP09fb3+Pn6/8QAHwEAAwEBAQEBAQEBAQAAAAAAAAECAwQFBgcICQoL/8QAtREAAgECBAQDBAcFBAQAAQJ3AAECAxEEBSExBhJBUQdhcRMiMoEIFEKRobHBCSMzUvAVYnLRChYkNOEl8RcYGRomJygpKjU2Nzg5OkNERUZHSElKU1RVVldYWVpjZGVmZ2hpanN0dXZ3eHl6goOEhYaHiImKkpOUlZaXmJmaoqOkpaanqKmqsrO0tba3uLm6wsPExcbHyMnK0tPU1dbX2Nna4uPk5ebn6Onq8vP09fb3+Pn6/9oADAMBAAIRAxEAPwD3+iiigD//2Q==',
      'base64',
    );
    const exif = Buffer.from('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000', 'hex');
    const turned = Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2)]);
    const { bytes, source } = await sales({}, withLogo(turned, 'jpeg'));
    expect(source.split(turned.toString('latin1'))).toHaveLength(2);
    const [, [, width, , , height]] = (await paintingOf(bytes, 2)).filter(([name]) => name === 'transform');
    expect(width / height).toBeCloseTo(0.5, 2);
  });

  it('that is damaged is a fault before the first byte', async () => {
    const cut = withLogo(encode({ width: 3, height: 1, data: Uint8Array.from(PIXELS) }).slice(0, 45));
    await expect(report(SALES, cut, { format: 'pdf' })).rejects.toHaveProperty('diagnostics.0.severity', 'error');
  });
});

it('attributes colour, underline and hide a text', async () => {
  const list = [
    { field: 'A', color: '#112233', underline: true },
    { field: 'B', hidden: true },
  ];
  const { bytes, pages } = await pdf('A,B\nshown,secret\n', { layout: { list } });
  const fills = (await paintingOf(bytes)).filter(
    ([name, colour]) => name === 'setFillRGBColor' && colour === '#112233',
  );
  expect(fills).toHaveLength(2);
  expect(pages[0].text).not.toContain('secret');
});

it('the same input and time give the same bytes, with every option and script', async () => {
  const more = { ...LOGO, title: 'تقرير', worksheet, options: { pdf: { pdfa: true, tagged: true, author: 'A' } } };
  const make = async () => (await pdf(`${SALES}山,שלום,1\n`, more)).source;
  const first = await make();
  await pdf('A\n川 עולם\n');
  expect(await make()).toBe(first);
});
