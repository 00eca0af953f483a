import { expect, test } from 'vitest';
import { DDM } from './layouts.ts';
import { described, ebcdic, faultOf, hex, joined, messageOf, read, rows } from './reading.ts';

test('a DDM by itself has its stored fields, their dictionary, and no records', async () => {
  const file = await read(DDM, { name: 'export' });
  expect(file).toMatchObject({
    names: ['ID', 'NAME', 'LANG', 'PAY', 'BONUS', 'ACTIVE'],
    formats: ['N2', 'A3', 'A2', 'P2.1', 'N1', 'A5'],
    rows: [],
  });
  expect(file.fields).toMatchObject([
    { key: true, heading: 'STAFF NUMBER', mask: 'Z9', description: undefined },
    { key: undefined, description: 'Family name as on the passport', groups: [{ name: 'PERSON', periodic: false }] },
    { dimensions: 1 },
    { dimensions: 1, groups: [{ name: 'INCOME', periodic: true }] },
    { dimensions: 2 },
    {},
  ]);
});

test('a byte counts the occurrences of a multiple-value field or a periodic group', async () => {
  const records = [
    joined(ebcdic('01ANN'), [2], ebcdic('ENFR'), hex('02 125C 01F7 130D 00 01')),
    joined(ebcdic('02BOB'), hex('00 00 00')),
  ];
  const expected = [
    ['1', 'ANN', ['EN', 'FR'], ['12.5', '-13.0'], [['7'], []], 'true'],
    ['2', 'BOB', [], [], [], 'false'],
  ];
  expect(await read(joined(...records.map(described)), { ddm: DDM })).toMatchObject({ rows: expected, warnings: [] });
  expect(await rows(joined(...records), { ddm: DDM })).toEqual(expected);
  expect(await messageOf(joined(...records).subarray(0, 9), { ddm: DDM })).toMatch(
    /ends after 9 bytes of record 1, in LANG/,
  );
});

test('with occurs, they have fixed room and no count', async () => {
  const fields = [
    { name: 'LANG', occurs: 2 },
    { name: 'INCOME', occurs: 1 },
    { name: 'BONUS', occurs: 1 },
  ];
  expect(await rows(joined(ebcdic('01ANNEN  '), hex('125C F7 01')), { ddm: DDM, fields })).toEqual([
    ['1', 'ANN', ['EN', ''], ['12.5'], [['7']], 'true'],
  ]);
});

test('beside a CSV file, a DDM is its dictionary', async () => {
  const file = await read('pay,Id,Other\n1,07,x\n', { ddm: DDM, fields: [{ name: 'PAY', heading: 'Pay' }] });
  expect(file).toMatchObject({ formats: ['P2.1', 'N2', 'A1'], rows: [['1.0', '7', 'x']], warnings: [] });
  expect(file.fields).toMatchObject([{ heading: 'Pay' }, { heading: 'STAFF NUMBER', key: true }, {}]);
  const headless = '1;ANN;EN;12.5;7;true\n2;BOB;FR;1;1;false\n';
  expect((await read(headless, { ddm: DDM, header: false })).names).toEqual([
    'ID',
    'NAME',
    'LANG',
    'PAY',
    'BONUS',
    'ACTIVE',
  ]);
  expect((await read('A,B\n1,2\n', { ddm: DDM })).codes).toEqual(['ddm-unused']);
});

test('faults in a DDM name their line', async () => {
  expect(await faultOf('x', { ddm: DDM.replace('P  2,1', 'Q  2,1') })).toMatchObject({ file: 'f.nsd', line: 15 });
  expect(await read(DDM.replace('EM=Z9', "EM=Z9'"), { name: 'x.nsd' })).toMatchObject({ codes: ['bad-mask'] });
  expect((await read(Buffer.from(DDM.replace('Family', 'Fämily'), 'latin1'), { name: 'x.nsd' })).codes).toEqual([
    'encoding-guessed',
  ]);
  const dynamic = DDM.replace('A    3  N   Family name', 'A       N\n       DY');
  expect(await messageOf('x', { ddm: dynamic })).toMatch(/gives NAME no length/);
});
