import { describe, expect, test } from 'vitest';
import { behindFigure, parseNotebook, planTransaction, runPlan } from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { drawingOf, standardPages } from '../../layouts/index.ts';

import { diagnosticsOf, json, notebookText, report } from '../support/run.ts';
import { ink, pagesOf, printed, readPdf } from './read-back.ts';

const SALES = `LAND,AGE,KIND,NET
Peru,23,a,1000.50
Peru,35,b,20.00
Peru,24,b,0.00
Chad,-5,a,900.25
Chad,,b,3.00
`;
const byKind = (more = {}) => ({ control: ['LAND'], analyze: 'NET', across: 'KIND', ...more });

describe('a table', () => {
  test('takes headings and masks from the worksheet, and says what it leaves out', async () => {
    const worksheet = [
      { field: 'LAND', heading: 'Land' },
      { field: 'KIND', heading: 'Kind' },
      { field: 'NET', heading: 'Net', mask: 'ZZ9.9' },
    ];
    const { pages, cells, warnings } = await printed(SALES, { worksheet, tabular: byKind() });
    expect(pages[0][2]).toBe('Sum of Net, leaving out 1 zero');
    expect([pages[0][4].trim(), pages[0][6].split(/ +/)]).toEqual(['Kind', ['Land', 'a', 'b', 'Total']]);
    expect(cells).toEqual(['Chad|900.3|3.0|903.3', 'Peru|1000.5|20.0|1020.5', 'Grand total|1900.8|23.0|1923.8']);
    expect(warnings).toEqual([]);
  });

  test('warns of a value that its mask cannot hold', async () => {
    const transaction = { worksheet: [{ field: 'NET', mask: 'ZZ9' }], tabular: byKind({ functions: ['MAX'] }) };
    const { cells, warnings } = await printed(SALES, transaction);
    expect([cells[1], warnings.map(({ code }) => code)]).toEqual(['Peru|***|20|***', ['mask-overflow']]);
  });

  test('names steps by both ends, and totals the outer control field', async () => {
    const control = [{ field: 'AGE', increment: 20, from: 0 }, 'LAND'];
    expect((await printed(SALES, { tabular: { control, across: 'KIND' } })).cells).toEqual([
      '(empty)|Chad|1|1',
      'Total for AGE (empty)|1|1',
      '-20 to -1|Chad|1|1',
      'Total for AGE -20 to -1|1|1',
      '20-39|Peru|1|2|3',
      'Total for AGE 20-39|1|2|3',
      'Grand total|2|3|5',
    ]);
  });

  test('never rounds the end of a step', async () => {
    const tabular = { control: [{ field: 'NET', increment: 1000 }], across: 'KIND' };
    const { cells } = await printed(SALES, { worksheet: [{ field: 'NET', mask: 'ZZ9' }], tabular });
    expect(cells.slice(0, 2)).toEqual(['0.00-999.99|1|3|4', '1000.00-1999.99|1|1']);
  });

  test('without a control field has a line for each function', async () => {
    const { cells } = await printed(SALES, { tabular: byKind({ control: [], functions: ['CNT', 'AVG'] }) });
    expect(cells).toEqual(['Count|2|2|4', 'Average|950.38|11.50|480.94']);
  });

  test('says so if nothing is left for it', async () => {
    const only = async (selection) => (await printed(SALES, { selection, tabular: byKind() })).cells;
    expect(await only('NET = 0')).toEqual(['No record has a value for this table.']);
    expect(await only('NET < 0')).toEqual(['There are no records to report.']);
  });

  test('has behind each figure the records that add up to it', async () => {
    const tabular = byKind({ control: ['LAND', 'AGE'], functions: ['SUM', 'TOT'] });
    const { document } = parseNotebook(notebookText(SALES, { tabular }), 'test').notebook;
    const { plan } = await planTransaction(document, 0, createCatalog(document, {}));
    const result = await runPlan(plan, { environment: { now: 0 } });
    const pages = standardPages(result);
    const figures = drawingOf(pages.draw(0), pages.layout.paper).texts.filter(({ total }) => total);
    const cents = result.tabular.analyze.values().vector.values;
    const behind = ({ total }) => behindFigure(result.tabular, total).records.reduce((sum, at) => sum + cents[at], 0);
    expect(figures).toHaveLength(34);
    expect(figures.map(behind)).toEqual(figures.map(({ text }) => Number(text.replace(/\D/g, ''))));
  });
});

describe('a wide table', () => {
  const WIDE = `LAND,WEEK,NET\n${Array.from({ length: 104 }, (_, i) => `${i % 2 ? 'Peru' : 'Chad'},${1 + (i >> 1)},${10_000 + i}.25`).join('\n')}\n`;
  const tabular = { control: ['LAND'], analyze: 'NET', across: 'WEEK' };

  test('goes on over further pages, each with the control fields, in the PDF as in the text', async () => {
    const { text, pages } = await printed(WIDE, { tabular });
    const spans = pages.map((page) => /WEEK, columns (\d+)-(\d+) of 52/.exec(page.join('\n')).slice(1).map(Number));
    expect(spans.map(([first]) => first)).toEqual([1, ...spans.slice(0, -1).map(([, last]) => last + 1)]);
    expect(spans.at(-1)[1]).toBe(52);
    pages.forEach((page, i) => {
      expect(page[0]).toMatch(new RegExp(`page ${i + 1} of ${pages.length}$`));
      expect(page.filter((line) => /^(Chad|Peru|Grand total) /.test(line))).toHaveLength(3);
      expect(page.some((line) => line.endsWith(' Total'))).toBe(i === pages.length - 1);
    });
    const pdf = await readPdf(await (await report(WIDE, { tabular }, { format: 'pdf' })).bytes());
    expect(pdf.pages.map(({ width }) => Math.round(width))).toEqual(pages.map(() => 842));
    expect(ink(pdf.pages.map((page) => page.text).join(''))).toBe(ink(text));
  });

  test('is refused if not even one column fits the line', async () => {
    const [fault] = await diagnosticsOf(() => report(WIDE, { tabular, options: { lineSize: 20 } }));
    expect(fault.code).toBe('too-wide');
  });
});

describe('an edited report', () => {
  const changes = [{ record: 1, field: 'NET', value: '7' }];

  test.each([
    ['list', {}],
    ['vertical list', { type: 'vertical' }],
    ['table', { tabular: byKind() }],
  ])('says so on every page of a %s, and in JSON', async (_, keys) => {
    const transaction = { ...keys, options: { pageSize: 'tabular' in keys ? 12 : 8 } };
    const pages = pagesOf(await (await report(SALES, transaction, { changes })).text());
    expect(pages.length).toBeGreaterThan(1);
    for (const page of pages) expect(page).toContain('Edited for this output: 1 value changed in 1 record');
    expect((await json(SALES, transaction, { changes })).changed).toEqual({ records: 1, values: 1 });
    expect(await json(SALES, transaction)).not.toHaveProperty('changed');
  });
});
