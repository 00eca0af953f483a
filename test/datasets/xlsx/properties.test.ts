import fc from 'fast-check';
import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { FanfoldError } from '../../../core/index.ts';
import { packParts, workbookParts } from '../../support/workbook.js';
import { read } from '../reading.ts';
import { formula, rowsOf, styled } from './sheets.ts';

const seed = 20_240_131;

test('what another library writes reads back the same', async () => {
  const record = fc.record({
    text: fc.string({ unit: fc.constantFrom(...'aZ <>&"\'é東👍\n'), maxLength: 8 }).map((text) => `x${text}x`),
    cents: fc.integer({ min: -2e9, max: 2e9 }),
    second: fc.integer({ min: -2e9, max: 2e9 }),
    flag: fc.boolean(),
  });
  const roundTrip = async (records) => {
    const rows = records.map(({ text, cents, second, flag }) => [
      text,
      { value: cents * 0.01, format: '#,##0.00' },
      { value: new Date(1000 * second), format: 'dd/mm/yyyy hh:mm:ss' },
      flag,
    ]);
    const bytes = await writeWorkbook([['TEXT', 'AMOUNT', 'WHEN', 'FLAG'], ...rows]).toBuffer();
    expect((await read(bytes, { fields: [{ name: 'WHEN', format: { type: 'T' } }] })).rows).toEqual(
      records.map(({ text, cents, second, flag }) => [
        text,
        (cents / 100).toFixed(2),
        new Date(1000 * second).toISOString().slice(0, 19),
        String(flag),
      ]),
    );
  };
  await fc.assert(fc.asyncProperty(fc.array(record, { minLength: 1 }), roundTrip), { seed, numRuns: 15 });
});

test('a sheet of many pieces reads the same wherever they are cut', async () => {
  const texts = Array.from({ length: 3000 }, (_, i) => `é${i}👍`);
  const rows = rowsOf([['T'], ...texts.map((text) => [text])]).replaceAll('<row>', '<row note="a>b>c>d>e>f>g">');
  for (const level of [0, 6])
    expect((await read(packParts(workbookParts({ sheets: { S: rows } }), level))).columns).toEqual([texts]);
});

const parts = workbookParts({
  sheets: {
    S: {
      rows: `${rowsOf([
        ['A', 'B', 'C'],
        ['<c t="s"><v>0</v></c>', styled(45322.5), formula(0.1 + 0.2)],
        [null, '<c t="d"><v>2024-01-31T12:00:00</v></c>', styled(7, 2)],
      ])}<row r="5"><c r="B5" s="3"><v>1.5</v></c><c r="C5" t="b"><v>1</v></c></row>`,
      after: '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>',
    },
  },
  strings: ['<t>a</t>'],
  formats: [22, '000', '[h]:mm'],
  settings: '<definedNames><definedName name="N">S!$A$1:$C$3</definedName></definedNames>',
});

async function rowsOrNothing(bytes) {
  try {
    return (await read(bytes)).rows;
  } catch (thrown) {
    expect(thrown).toBeInstanceOf(FanfoldError);
    return undefined;
  }
}

test('changed bytes give the same records or a diagnostic', async () => {
  const whole = packParts(parts);
  const { rows } = await read(whole);
  const change = fc.tuple(fc.integer({ min: 4, max: whole.length - 1 }), fc.nat(255));
  const check = async (changes) => {
    const bytes = whole.slice();
    for (const [at, byte] of changes) bytes[at] = byte;
    expect((await rowsOrNothing(bytes)) ?? rows).toEqual(rows);
  };
  await fc.assert(fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 2 }), check), { seed, numRuns: 300 });
});

test('changed XML ends in a result or a diagnostic', async () => {
  const words = [
    '',
    '<',
    '"',
    '/>',
    '-1',
    '1e308',
    '1e-320',
    '99999999999',
    'NaN',
    'XFE1',
    'P9999999999D',
    '&#0;',
    'e',
  ];
  const names = [...Object.keys(parts), ...Array(5).fill('xl/worksheets/sheet1.xml')];
  const check = async (name, place, word) => {
    const tokens = parts[name].split(/([<>"])/);
    tokens[place % tokens.length] = word;
    await rowsOrNothing(packParts({ ...parts, [name]: tokens.join('') }, 0));
  };
  const changes = [fc.constantFrom(...names), fc.nat(5000), fc.constantFrom(...words)];
  await fc.assert(fc.asyncProperty(...changes, check), { seed, numRuns: 400 });
});
