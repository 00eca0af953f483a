import { expect, test } from 'vitest';
import { diagnosticsOf, report, show } from '../support/run.ts';
import { bodyOf, ink, printed, readPdf } from './read-back.ts';

const BOATS = `NAME,BASE,PRICE,NOTE
Gull,Kos,980.00,A long remark that will not fit on one line of a narrow page
Tern,Kos,1862.50,
Skua,Bar,45.25,Short
`;
const vertical = (worksheet, options) => ({ type: 'vertical', worksheet, options });

test('each field has a line with its heading, and long text wraps beside it', async () => {
  const { body } = await printed(
    BOATS,
    vertical(show('NAME', { field: 'NOTE', heading: 'Remarks' }), { lineSize: 40, limit: 2 }),
  );
  expect(body).toEqual([
    'NAME     Gull',
    'Remarks  A long remark that will not fit',
    '         on one line of a narrow page',
    '',
    'NAME     Tern',
    'Remarks',
  ]);
});

test('groups have a heading and totals, which end where the amounts do', async () => {
  const worksheet = [{ field: 'BASE', sort: 'C1' }, ...show('NAME', { field: 'PRICE', functions: ['SUM'] })];
  const { cells, body, text } = await printed(BOATS, vertical(worksheet));
  expect(cells).toEqual([
    ...['BASE: Bar', 'NAME|Skua', 'PRICE|45.25', 'Total for Bar', 'Sum of PRICE|45.25'],
    ...[
      'BASE: Kos',
      'NAME|Gull',
      'PRICE|980.00',
      'NAME|Tern',
      'PRICE|1,862.50',
      'Total for Kos',
      'Sum of PRICE|2,842.50',
    ],
    ...['Grand total', 'Sum of PRICE|2,887.75'],
  ]);
  expect(new Set(body.filter((line) => line.includes('PRICE')).map(({ length }) => length)).size).toBe(1);
  const pdf = await readPdf(await (await report(BOATS, vertical(worksheet), { format: 'pdf' })).bytes());
  expect(ink(pdf.pages[0].text)).toBe(ink(text));
});

test('a record moves to the next page whole, unless no page holds it', async () => {
  const firsts = async (pageSize) =>
    (await printed(BOATS, vertical(undefined, { pageSize }))).pages.map((page) => bodyOf(page)[0].slice(0, 4));
  expect(await firsts(12)).toEqual(['NAME', 'NAME', 'NAME']);
  expect(await firsts(13)).toEqual(['NAME', 'NAME']);
  expect(await firsts(7)).toEqual(['NAME', 'NOTE', 'NAME', 'NOTE', 'NAME', 'NOTE']);
});

test('a periodic group is a small table, or is listed field by field where that is too wide', async () => {
  const records = [
    {
      name: 'Al',
      lang: ['de', 'en'],
      pay: [{ year: 2023, reason: 'first contract' }, { year: 2024 }, { year: 2025, reason: 'raise' }],
    },
  ];
  const lines = async (options) => {
    const worksheet = show(
      'lang',
      { field: 'year', occurrences: '2:3' },
      { field: 'reason', occurrences: '2:3', heading: 'what it was paid for' },
    );
    const rendered = await report({ F: {} }, vertical(worksheet, options), {
      files: { F: Buffer.from(JSON.stringify(records)) },
    });
    return bodyOf((await rendered.text()).trimEnd().split('\n')).map((line) => line.replace(/ {2,}/g, '|'));
  };
  expect(await lines()).toEqual(['lang|de', '|en', 'pay|year|what it was paid for', ' (2)|2024', ' (3)|2025|raise']);
  expect(await lines({ lineSize: 30 })).toEqual([
    'lang|de',
    '|en',
    'year|2024',
    '|2025',
    'what it',
    'was paid|raise',
    'for',
  ]);
});

test('a number is never wrapped to fit the line', async () => {
  const [fault] = await diagnosticsOf(() =>
    report(BOATS, vertical(show({ field: 'PRICE', mask: 'Z(18)9.99' }), { lineSize: 20 })),
  );
  expect(fault.code).toBe('too-wide');
});
