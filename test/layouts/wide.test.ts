import { describe, expect, test } from 'vitest';
import { diagnosticsOf, report, show } from '../support/run.ts';
import { bodyOf, printed, readPdf } from './read-back.ts';

const NAMES = Array.from({ length: 60 }, (_, i) => `C${i + 10}`);
/** Each figure says its record and its column: 7012 is column 12 of record 7. */
const wide = (records) =>
  [
    ['TOWN', 'ID', ...NAMES],
    ...Array.from({ length: records }, (_, r) => [
      r < 5 ? 'Bonn' : 'Ulm',
      `R${r + 1}`,
      ...NAMES.map((_, c) => 1000 * (r + 1) + c + 10),
    ]),
  ].join('\n');
const worksheet = show(
  { field: 'TOWN', sort: 'C1' },
  'ID',
  ...NAMES.map((field) => ({ field, functions: ['SUM'], mask: 'ZZZZZZ9' })),
);
const sheetOf = async (files, transaction) =>
  (await readPdf(await (await report(files, transaction, { format: 'pdf' })).bytes())).pages[0];

describe('a report that is too wide for a turned sheet', () => {
  test('continues its columns on further pages, with the same records on the same rows', async () => {
    const { pages } = await printed(wide(9), { worksheet, options: { pageSize: 16 } });
    const parts = Number(/part 1 of (\d)/.exec(pages[0].join('\n'))[1]);
    expect(parts).toBeGreaterThan(1);
    const records = (page) => bodyOf(page).map((line) => /\bR\d\b/.exec(line)?.[0] ?? '');
    pages.forEach((page, i) => {
      expect(page.join('\n')).toMatch(
        new RegExp(`page ${i + 1} of ${pages.length}[^]*part ${(i % parts) + 1} of[^]*TOWN +ID[^]*(Bonn|Ulm) +R`),
      );
      expect(records(page)).toEqual(records(pages[i - (i % parts)]));
    });
    const figures = pages
      .flatMap(bodyOf)
      .filter((line) => /\bR\d/.test(line))
      .flatMap((line) => line.match(/\b\d{4}\b/g));
    expect(figures.toSorted()).toEqual(wide(9).match(/\b\d{4}\b/g));
    const totals = pages
      .flat()
      .filter((line) => line.startsWith('Grand total'))
      .flatMap((line) => line.match(/\d+/g));
    expect(totals).toEqual(NAMES.map((_, c) => String(45_000 + 9 * (c + 10))));
  });

  test('keeps to the sheet, at a size that reads well', async () => {
    const { width, height, texts } = await sheetOf(wide(2), { worksheet });
    expect([width, height].map(Math.round)).toEqual([842, 595]);
    const figure = texts.find(({ text }) => text === '1010');
    expect(figure.right - figure.left).toBeGreaterThan(13);
  });

  test('a summary continues too, with its keys on each page', async () => {
    const { pages } = await printed(wide(9), { level: 'summary', worksheet });
    expect(pages.length).toBeGreaterThan(1);
    expect(pages.flatMap((page) => page.find((line) => line.startsWith('Bonn')).match(/\d+/g))).toEqual(
      NAMES.map((_, c) => String(15_000 + 5 * (c + 10))),
    );
  });

  test('tooWide: enlarge keeps a record on one line', async () => {
    expect((await printed(wide(1), { options: { tooWide: 'enlarge' } })).cells).toEqual([
      wide(1).split('\n')[1].replaceAll(',', '|'),
    ]);
  });

  test('a fixed line size refuses it, with its width and the choices, unless it is told to continue', async () => {
    const [{ code, message, fix }] = await diagnosticsOf(() => report(wide(1), { options: { lineSize: 80 } }));
    expect([code, message]).toEqual([
      'too-wide',
      expect.stringMatching(new RegExp(`is ${fix} characters wide.*continue.*vertical.*truncateHeadings`)),
    ]);
    expect((await printed(wide(1), { options: { lineSize: fix } })).cells).toHaveLength(1);
    const { pages, text } = await printed(wide(1), { options: { lineSize: 80, tooWide: 'continue' } });
    expect(Math.max(...pages.flat().map(({ length }) => length))).toBeLessThanOrEqual(80);
    expect(text.match(/\b10\d\d\b/g)).toHaveLength(NAMES.length);
  });

  test('tooWide: refuse refuses it without a line size', async () => {
    expect((await diagnosticsOf(() => report(wide(1), { options: { tooWide: 'refuse' } })))[0]).toMatchObject({
      code: 'too-wide',
      fix: 'continue',
    });
  });
});

describe('paper', () => {
  test.each([
    [{ orientation: 'landscape' }, [842, 595]],
    [{ paper: 'fanfold' }, [792, 1071]],
    [{ paper: '210x99' }, [595, 281]],
    [{ paper: '210x99', orientation: 'portrait' }, [281, 595]],
  ])('%j', async (options, size) => {
    const { width, height } = await sheetOf('N\n1\n', { options });
    expect([width, height].map(Math.round)).toEqual(size);
  });

  test('a sheet that must stay upright continues sooner', async () => {
    const count = async (orientation) => (await report(wide(1), { options: { orientation } })).pages;
    expect(await count('portrait')).toBeGreaterThan(await count('landscape'));
    expect(Math.round((await sheetOf(wide(1), { options: { orientation: 'portrait' } })).width)).toBe(595);
  });

  test('margins move the text', async () => {
    const { texts, width, height } = await sheetOf('TEXT\nword\n', {
      options: { margins: { left: 25.4, right: 50.8, top: 50.8 } },
    });
    expect(
      [Math.min(...texts.map(({ left }) => left)), width - Math.max(...texts.map(({ right }) => right))].map(
        Math.round,
      ),
    ).toEqual([72, 144]);
    expect(height - Math.max(...texts.map(({ y }) => y))).toBeGreaterThan(144);
  });

  test.each([
    [{ paper: 'A5', margins: 70 }, 'page-size'],
    [{ margins: 101 }, 'bad-value'],
    [{ paper: '10x10' }, 'bad-value'],
  ])('%j is refused', async (options, code) => {
    expect((await diagnosticsOf(() => report('N\n1\n', { options })))[0].code).toBe(code);
  });
});

describe('output options', () => {
  const FILE = 'CITY,NOTE,A LONG HEADING\nBonn,,0\nBonn,x,-125\n';

  test.each([
    [{}, ['Bonn|0', 'Bonn|-125', 'x']],
    [{ suppressIdentical: true }, ['Bonn|0', '-125', 'x']],
    [{ printZero: false }, ['Bonn', 'Bonn|-125', 'x']],
    [{ sign: false }, ['Bonn|0', 'Bonn|125', 'x']],
  ])('%j', async (options, cells) => {
    const stacked = [
      { field: 'CITY', seq: '1A' },
      { field: 'NOTE', seq: '1B' },
      { field: 'A LONG HEADING', seq: 2 },
    ];
    expect((await printed(FILE, { worksheet: stacked, options })).cells).toEqual(cells);
  });

  test("a row's own word wins", async () => {
    const own = show({ field: 'A LONG HEADING', sign: true, printZero: true });
    expect((await printed(FILE, { worksheet: own, options: { sign: false, printZero: false } })).cells).toEqual([
      '0',
      '-125',
    ]);
  });

  test('suppressEmptyLines closes up the lines of a record', async () => {
    const stacked = [
      { field: 'CITY', seq: '1A' },
      { field: 'NOTE', seq: '1B' },
    ];
    const body = async (suppressEmptyLines) =>
      (await printed(FILE, { worksheet: stacked, options: { suppressEmptyLines } })).body;
    expect([await body(false), await body(true)]).toEqual([
      ['Bonn', '', 'Bonn', 'x'],
      ['Bonn', 'Bonn', 'x'],
    ]);
  });

  test('truncateHeadings cuts a heading to its values, and shows that it has', async () => {
    expect((await printed(FILE, { options: { truncateHeadings: true } })).text).toMatch(/CITY +N +A L…\n/);
  });
});
