import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { faultOf, read } from './reading.ts';

const saying = (text) => expect.stringContaining(text);
const table = 'Town,Day,Sum\nUlm,2024-01-31,5\nBad Homburg,2024-02-01,7\n';
const clean = {
  names: ['Town', 'Day', 'Sum'],
  rows: [
    ['Ulm', '2024-01-31', '5'],
    ['Bad Homburg', '2024-02-01', '7'],
  ],
};

describe('above the header', () => {
  test.each([
    ['Sales\n', 1],
    ['Sales,,\n,,\n', 2],
    ['\n\n', 2],
    ['Sales\r\n2024\r\n\r\n', 3],
    ['"Sales" so far\n', 1],
    ['"Sales,\nso far"\n', 2],
    ['# Exported: today, by me, at home, twice\n# Source: shop\n', 2],
    ['Account:,4711\nFrom:,2024-01-01\nTo:,2024-02-01\n\n', 4],
    ['Account,DE12\nBalance,5\nSince,2024-01-01\n\n', 4],
  ])('%j is skipped and reported', async (title, skip) => {
    const warnings = [{ code: 'title-skipped', line: 1, message: saying(`Set skip to ${skip}`) }];
    expect(await read(title + table)).toMatchObject({ ...clean, detected: { skip }, warnings });
    expect(await read(title + table, { skip })).toMatchObject({ ...clean, codes: [] });
  });

  test.each([
    ['text alone', 'Our staff\n\nName;Town\nAl;Ulm\n', ['Name', 'Town'], 1],
    ['no header', 'Our staff\n\nAl\t5\nBo\t6\n', ['FIELD1', 'FIELD2'], 2],
    ['a sep= line', 'sep=;\nStaff\nName;Age\nAl;5\n', ['Name', 'Age'], 1],
    ['group names', 'Who,,What,\nName,Town,Age,Pay\nAl,Ulm,5,6\n', ['Name', 'Town', 'Age', 'Pay'], 1],
  ])('a title is found with %s', async (_, csv, names, length) => {
    const found = await read(csv);
    expect(found).toMatchObject({ names, rows: { length } });
    expect(await read(csv, { skip: found.detected.skip })).toMatchObject({ names, rows: { length } });
  });

  test.each([
    [',Sum\nAl,1\nBo,2\n', 2],
    ['Name,\nAl,x\nBo,y\n', 2],
    [',A,B\nx,none,none\ny,1,2\n', 2],
    ['#,Name\n1,Al\n', 1],
    ['#id,Name\na,Al\n', 1],
    ['1,,\n2,x,5\n3,y,6\n', 3],
    ['Al,,\nBo,x,5\nCy,y,6\n', 3, { header: false }],
  ])('nothing is taken for a title in %j', async (csv, length, spec = {}) => {
    expect(await read(csv, spec)).toMatchObject({ rows: { length }, detected: { skip: 0 } });
  });

  test.each([
    ['A,B\nx,1\ny,2\n\nC,D,E\nz,3,4\n', {}],
    ['Name\nDoe, Jo\nRoe, Al\n', {}],
    [`Sales\n${table}`, { skip: 0 }],
  ])('%j is refused rather than cut', async (csv, spec) => {
    expect(await faultOf(csv, spec)).toMatchObject({ code: 'extra-field', message: saying('skip') });
  });
});

test.each(['Sales, Q1\nName,Sum\nAl,1\nBo,2\n', 'Name,Sum\n,kg\nAl,1\nBo,2\n', 'Name,Sum\n-,-\nAl,1\nBo,2\n'])(
  'the second line of %j is kept and pointed out',
  async (csv) => {
    expect(await read(csv)).toMatchObject({ rows: { length: 3 }, warnings: [{ code: 'doubtful-header', line: 2 }] });
    expect((await read(csv, { header: true })).codes).toEqual([]);
  },
);

test.each([
  ['Al,2024-01-13,5\n', 1],
  ['1,2,3\n4,5,6\n', 2],
])('the first line of %j is a record', async (csv, length) => {
  expect(await read(csv)).toMatchObject({ rows: { length }, codes: ['no-header'] });
});

describe('below the records', () => {
  test.each([
    ['Source: the shop\n', 1, 4],
    ['\n* Without tax, roughly\nAsk Al\n\n', 3, 5],
    [',,\nAll sums are in euros,,\n', 2, 5],
    ['(2 rows)', 1, 4],
    ['Source: the shop, Ulm, 2024\n', 1, 4],
    [',see the other sheet,\n', 1, 4],
  ])('%j is skipped and reported', async (notes, footer, line) => {
    const warnings = [{ code: 'footer-skipped', line, message: saying(`Set footer to ${footer}`) }];
    expect(await read(table + notes)).toMatchObject({ ...clean, detected: { footer }, warnings });
    expect(await read(table + notes, { footer })).toMatchObject({ ...clean, codes: [] });
  });

  test.each([
    'Bonn\n',
    '\nBonn,,\n',
    'Frankfurt am Main,,\n',
    ',,9\n',
    '*Bonn,,9\n',
    '*NSYNC,,\n',
    '\nFrankfurt am Main,,\n',
    '"Bonn\n\nSource: x",,9\n',
  ])('%j is a record', async (last) => {
    expect(await read(table + last)).toMatchObject({ rows: { length: 3 }, detected: { footer: 0 } });
  });

  test('footer set to 0 keeps a note', async () => {
    expect((await read(`${table}Source: x\n`, { footer: 0 })).rows).toHaveLength(3);
  });

  test.each(['Total,,12\n', 'Grand total:,,12\n\n', ',Summe,12\n', 'Total 2024,,12\n'])(
    '%j is kept and pointed out',
    async (total) => {
      const { rows, warnings } = await read(table + total);
      expect(rows).toHaveLength(3);
      expect(warnings).toMatchObject([{ code: 'total-row', line: 4, message: saying('footer to 1 to leave it out') }]);
      expect((await read(table + total, { footer: 0 })).codes).toEqual([]);
    },
  );

  test('the advice for a total counts the footnotes below it', async () => {
    const { warnings } = await read(`${table}Total,,12\n\nSource: x\n`);
    expect(warnings[0].message).toContain('footer to 3 to leave it out, or to 2');
  });

  test('a firm called Total Energies is no total', async () => {
    expect((await read(`${table}Total Energies,2024-03-01,9\n`)).codes).toEqual([]);
  });
});

test('sparse records are never taken for titles or footnotes', async () => {
  const record = fc
    .tuple(fc.constantFrom('', 'Al', 'Jo Doe'), fc.constantFrom('', '5', '-1.5'), fc.constantFrom('', 'x', 'so so'))
    .filter((cells) => cells.some(Boolean));
  const header = fc.constantFrom('Name,Sum,Note', ',Sum,Note', 'Name,Sum,');
  await fc.assert(
    fc.asyncProperty(
      header,
      fc.array(record, { minLength: 1 }),
      fc.constantFrom('\n', '\n\n'),
      async (names, records, end) => {
        expect((await read([names, ...records].join(end))).rows).toHaveLength(records.length);
      },
    ),
    { seed: 20_240_131, numRuns: 400 },
  );
});
