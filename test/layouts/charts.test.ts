import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { COLOURS } from '../../layouts/charts/palette.ts';
import { chartView, displayWidth, standardPages } from '../../layouts/index.ts';
import { checkNotebook, parseNotebook } from '../../server/index.ts';
import { notebookOf, resultOf } from '../../server/runs/run-notebook.ts';
import { unmarked, withPosition } from '../core/marked.ts';
import { diagnosticsOf, notebookText, report } from '../support/run.ts';
import { pagesOf, readPdf } from './read-back.ts';

const SALES = `TOWN,KIND,DAY,NET
Bonn,tea,2024-01-05,100.50
Bonn,rum,2024-02-05,-40.00
Bern,tea,2024-02-20,1200.00
Chur,rum,2024-06-01,300.25
Bern,rum,2024-06-02,0.75
`;
const NET = { field: 'NET', functions: ['CNT', 'SUM', 'AVG'] };
const summary = (chart, ...keys) => ({
  level: 'summary',
  worksheet: [...keys.map((key, i) => ({ sort: `C${i + 1}`, ...(key.field ? key : { field: key }) })), NET],
  chart,
});
const MONTH = { field: 'DAY', breakOn: 'month' };
const table = (chart, control, across) => ({ tabular: { control, across, analyze: 'NET' }, chart });
const csv = (length, record) => ['TOWN,KIND,DAY,NET', ...Array.from({ length }, (_, i) => record(i).join())].join('\n');

const result = (files, transaction) =>
  resultOf({ notebook: notebookOf(notebookText(files, transaction), 'n'), sources: {}, environment: { now: 0 } });
const drawn = async (...run) => chartView(await result(...run)).drawn;
const texts = ({ marks }) => marks.filter(({ mark }) => mark === 'text').map(({ text }) => text);

describe('what a chart shows', () => {
  const byKind = {
    series: ['rum', 'tea'],
    figures: [
      ['0.75', '-40.00', '300.25'],
      ['1,200.00', '100.50', ''],
    ],
  };
  test.each([
    [
      'the first sum',
      summary('bar', 'TOWN'),
      { title: 'Sum of NET by TOWN', figures: [['1,200.75', '60.50', '300.25']] },
    ],
    ['a second level in colours', summary('bar', 'TOWN', 'KIND'), byKind],
    ["a table's columns in colours", table('bar', ['TOWN'], 'KIND'), byKind],
    ['the totals of one field', table({ by: 'KIND' }, ['TOWN'], 'KIND'), { figures: [['261.00', '1,300.50']] }],
    ['a table without rows', table('bar', [], 'KIND'), { categories: ['rum', 'tea'] }],
    ['the other way round', summary({ series: 'town' }, 'TOWN', 'KIND'), { series: ['Bern', 'Bonn', 'Chur'] }],
    ['time along a line', summary('line', 'KIND', MONTH), { categories: ['2024-01', '2024-02', '2024-06'] }],
    [
      'several functions',
      summary({ function: ['AVG', 'COUNT'] }, 'KIND'),
      {
        series: ['Average', 'Count'],
        figures: [
          ['87.00', '650.25'],
          ['3', '2'],
        ],
      },
    ],
    [
      'the largest first',
      summary({ top: 2 }, 'TOWN'),
      { categories: ['Bern', 'Chur'], notes: ['The 2 largest of 3 values of TOWN are shown.'] },
    ],
    ['the breaks of a list', { ...summary('bar', 'KIND'), level: 'detail' }, { categories: ['rum', 'tea'] }],
    ['descending colours', summary('bar', 'TOWN', { field: 'KIND', sort: 'CD2' }), { series: ['tea', 'rum'] }],
    [
      'no colours for groups that each lie in one other',
      summary('bar', 'TOWN', 'DAY'),
      { title: 'Sum of NET by TOWN' },
    ],
  ])('%s', async (_, transaction, expected) => expect(await drawn(SALES, transaction)).toMatchObject(expected));

  test('figures and ticks take the mask and the decimal mark', async () => {
    const worksheet = [
      { field: 'KIND', sort: 'C1' },
      { field: 'NET', mask: "Z,ZZ9.99' EUR'", functions: ['SUM'] },
    ];
    const { figures, ticks } = await drawn(SALES, { worksheet, chart: 'bar' });
    expect([figures, ticks.at(-1)]).toEqual([[['261.00 EUR', '1,300.50 EUR']], '1,400 EUR']);
    const comma = await drawn(SALES, { ...summary('bar', 'KIND'), options: { decimal: ',' } });
    expect([comma.figures[0][1], comma.ticks.at(-1)]).toEqual(['1.300,50', '1.400']);
  });

  test('counts have whole ticks, and a figure beyond a double keeps its digits', async () => {
    expect((await drawn(SALES, summary({ function: 'CNT' }, 'TOWN'))).ticks).toEqual(['0', '1', '2']);
    const { figures } = await drawn('TOWN,NET\nA,12345678901234567890.01\n', summary('bar', 'TOWN'));
    expect(figures).toEqual([['12,345,678,901,234,567,890.01']]);
  });

  test('bars are as long as their figures, and stack both ways from zero', async () => {
    const { spots } = await drawn(SALES, summary('stacked', 'TOWN', 'KIND'));
    const [rum, tea] = spots.filter(({ category }) => category === 1);
    expect(tea.height / rum.height).toBeCloseTo(100.5 / 40);
    expect(tea.y + tea.height).toBeCloseTo(rum.y);
  });

  test('points lie as far apart as their months, and a line breaks where it has no figure', async () => {
    const { spots } = await drawn(SALES, summary('line', MONTH));
    expect((spots[2].x - spots[1].x) / (spots[1].x - spots[0].x)).toBeCloseTo(4);
    const broken = await drawn(
      'TOWN,NET\nA,1\nB,2\nC,\nD,4\nE,5\n',
      summary({ type: 'line', function: 'AVG' }, 'TOWN'),
    );
    const lines = broken.marks.filter(({ stroke }) => stroke === COLOURS[0]);
    expect(lines.map(({ points }) => points.length)).toEqual([2, 2]);
  });

  test('long labels that differ only at their ends stay apart', async () => {
    const long = csv(9, (i) => [`${'International '.repeat(6)}${i}`, 'x', '', i + 1]);
    expect(new Set(texts(await drawn(long, summary('bar', 'TOWN'))).filter((text) => /…/.test(text))).size).toBe(9);
  });

  test('the colours differ in lightness', () => {
    const lightness = (colour) => {
      const [r, g, b] = colour.match(/\w\w/g).map((hex) => ((parseInt(hex, 16) / 255 + 0.055) / 1.055) ** 2.4);
      return 116 * Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b) - 16;
    };
    const sorted = COLOURS.map(lightness).sort((a, b) => a - b);
    expect(Math.min(...sorted.slice(1).map((each, i) => each - sorted[i]))).toBeGreaterThan(10);
  });
});

describe('too much is reduced with a word', () => {
  const many = csv(450, (i) => [
    `T${i % 50}`,
    `K${i % 9}`,
    new Date(Date.UTC(2024, 0, 1 + i)).toISOString().slice(0, 10),
    `${i}.01`,
  ]);
  test.each([
    [summary('bar', 'TOWN'), 'Only the 40 largest of 50 values of TOWN'],
    [summary('bar', 'DAY'), 'Only the last 400 of 450 values of DAY'],
    [summary({ type: 'line', series: 'KIND' }, MONTH, 'KIND'), 'Only the 6 largest of 9 values of KIND'],
  ])('on the page and in a warning: %#', async (transaction, words) => {
    const { warnings, text } = await report(many, transaction);
    expect(warnings).toMatchObject([{ code: 'chart-reduced', message: expect.stringContaining(words) }]);
    expect(await text()).toContain(words);
  });

  test('stacked bars keep their whole, with the smallest parts as one', async () => {
    const { series, figures, notes } = await drawn(
      many.replace(/^T\d+/gm, 'T'),
      summary({ type: 'stacked', by: 'TOWN' }, 'TOWN', 'KIND'),
    );
    expect(series).toEqual(['K4', 'K5', 'K6', 'K7', 'K8', 'Others']);
    expect(figures.flat().reduce((sum, text) => sum + BigInt(text.replace(/\D/g, '')), 0n)).toBe(10_102_950n);
    expect(notes).toEqual(['The 4 smallest of 9 values of KIND are added up as Others.']);
  });
});

describe('on the page', () => {
  test('plain text has bars of characters', async () => {
    const text = await (
      await report('TOWN,NET\nA,30\nB,-10\nC,0\n', { ...summary('bar', 'TOWN'), options: { lineSize: 50 } })
    ).text();
    expect(text).toContain(
      `A   30  ${' '.repeat(10)}|${'#'.repeat(31)}\nB  -10  ${'#'.repeat(10)}|\nC    0  ${' '.repeat(10)}|\n`,
    );
  });

  test('a PDF has its labels as text, and HTML has it as a described picture in which data stays text', async () => {
    const [files, transaction] = [SALES.replaceAll('Bonn', '<b>Ωx'), summary('bar', 'TOWN', 'KIND')];
    const { pages } = await readPdf(await (await report(files, transaction, { format: 'pdf' })).bytes());
    expect(pages.at(-1).text).toContain('1,000 1,200 <b>Ωx Bern Chur');
    expect(pages.at(-1).text).not.toContain('#');
    const html = await (await report(files, transaction, { format: 'html' })).text();
    expect(html).toContain('The highest is 1,200.00 (Bern, tea)');
    expect(html).not.toMatch(/<b>Ω|\|#/);
  });

  test('a report without records has no chart, and one in panels has it once', async () => {
    for (const transaction of [
      summary('stacked', 'TOWN', 'KIND'),
      table('line', ['TOWN'], 'KIND'),
      table('bar', [], 'KIND'),
    ])
      expect(await (await report(SALES, { ...transaction, selection: 'NET > 9999' })).text()).not.toContain(' by ');
    const wide = csv(900, (i) => [`T${i % 31}`, `K${i % 29}`, '', 100_000 + i]);
    const pages = pagesOf(await (await report(wide, table('bar', ['TOWN'], 'KIND'))).text());
    expect(pages.filter((page) => page.includes('Sum of NET by TOWN'))).toHaveLength(1);
    expect(pages.filter((page) => !page.some((line) => /^T\d/.test(line)))).toEqual([]);
  });

  test('a page too short for it is a located fault', async () => {
    const faults = await diagnosticsOf(() =>
      report(SALES, { ...summary({ lines: 30 }, 'TOWN'), options: { pageSize: 20 } }),
    );
    expect(faults).toMatchObject([{ code: 'page-size', path: ['transactions', 0, 'chart', 'lines'] }]);
  });

  test('any chart lies whole on one page, with every mark on the sheet', async () => {
    const amount = fc.oneof(
      fc.constant(''),
      fc.constant(0),
      fc.integer().map((n) => (n / 1000).toFixed(3)),
    );
    const day = fc.constantFrom('', '2023-12-31', '2024-01-01', '2024-01-08', '2025-07-01');
    const town = fc.constantFrom('', 'A', '東京', 'A rather long name of a town by the sea', ...'BCDEFGHIJ');
    const cases = fc.record({
      records: fc.array(fc.tuple(town, town, day, amount), { maxLength: 60, size: 'max' }),
      type: fc.constantFrom('bar', 'stacked', 'line'),
      horizontal: fc.constantFrom(undefined, true, false),
      keys: fc.shuffledSubarray(['TOWN', 'KIND', { field: 'DAY', breakOn: 'week' }], { minLength: 1, maxLength: 2 }),
      isTable: fc.boolean(),
      options: fc.record({ pageSize: fc.integer({ min: 18, max: 70 }), lineSize: fc.integer({ min: 70, max: 150 }) }),
    });
    const holds = async ({ records, type, horizontal, keys, isTable, options }) => {
      const chart = { type, horizontal: type === 'line' ? undefined : horizontal };
      const own = isTable ? table(chart, keys.slice(1), keys[0]) : summary(chart, ...keys);
      const data = csv(records.length + 1, (i) => records[i] ?? ['A', 'B', '2024-01-01', 5]);
      const transaction = { ...own, options: { ...options, tooWide: 'continue' } };
      const pages = standardPages(await result(data, transaction));
      const { paper } = pages.layout;
      const pictures = Array.from({ length: pages.count }, (_, i) => [...pages.draw(i).pictures]).flat();
      expect(pictures).toHaveLength(1);
      const [{ picture, row }] = pictures;
      expect(row + picture.rows).toBeLessThanOrEqual(paper.rows);
      const [width, height] = [pictures[0].width * paper.columnWidth, picture.rows * paper.rowHeight];
      const marks = picture.marks(width, height, paper.fontSize);
      const points = marks.flatMap(
        (mark) => mark.points ?? [[mark.x + (mark.width ?? 0), mark.y + (mark.height ?? 0)]],
      );
      expect(points.filter(([x, y]) => !(x > -1 && x < width + 1 && y > -1 && y < height + 1))).toEqual([]);
      for (const page of pagesOf(await (await report(data, transaction)).text())) {
        expect(page.length).toBeLessThanOrEqual(options.pageSize);
        expect(Math.max(...page.map(displayWidth))).toBeLessThanOrEqual(options.lineSize);
      }
    };
    await fc.assert(fc.asyncProperty(cases, holds), { seed: 38, numRuns: 120 });
  });
});

test.each([
  ['chart: «pie»', 'bad-value', 'Choose bar, stacked or line'],
  ['chart: { «colour»: red }', 'unknown-key', 'is not a key here'],
  ['chart: { field: «NETT» }', 'unknown-field', 'Did you mean NET?'],
  ['chart: { field: «KIND» }', 'chart-field', 'has no function'],
  ['chart: { function: [SUM, «MAX»] }', 'chart-figure', 'choose SUM of NET or AVG of NET'],
  ['chart: { by: «DAY» }', 'chart-field', 'Choose TOWN or KIND'],
  ['chart: { by: TOWN, series: «TOWN» }', 'chart-figure', 'cannot both'],
  ['chart: { function: [SUM, AVG], series: «KIND» }', 'chart-figure', 'its own colour'],
  ['chart: { function: [SUM, AVG], by: «KIND» }', 'chart-figure', 'as a whole'],
  ['chart: { type: «stacked», function: AVG }', 'chart-figure', 'does not add up'],
  ['chart: { type: line, «top»: 3 }', 'chart-figure', 'not for lines'],
  ['chart: «bar»\n    worksheet: [{ field: NET, functions: [SUM] }]', 'chart-report', 'needs groups'],
  [
    'chart: «bar»\n    worksheet: [{ field: TOWN, sort: C1 }, { field: DAY, functions: [MAX] }]',
    'chart-report',
    'needs a number',
  ],
  ['chart: «bar»\n    letter: { text: Hello }', 'chart-report', 'A letter'],
])('a check points at %s', async (keys, code, words) => {
  const usual =
    'worksheet: [{ field: TOWN, sort: C1 }, { field: KIND, sort: C2 }, { field: NET, functions: [SUM, AVG] }]';
  const marked = `fanfold: 1\nfiles: { F: { csv: ${JSON.stringify(SALES)} } }\ntransactions:\n  - name: T\n    file: F\n    ${keys}\n    ${keys.includes('worksheet') ? '' : usual}\n`;
  const text = unmarked(marked);
  const faults = await Promise.resolve()
    .then(() => checkNotebook(parseNotebook(text)))
    .catch(({ diagnostics }) => diagnostics);
  expect(faults).toMatchObject([{ code, message: expect.stringContaining(words) }]);
  expect(withPosition(text, faults[0])).toBe(marked);
});
