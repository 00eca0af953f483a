import { expect, test } from 'vitest';
import { rows, show } from '../../support/run.ts';
import { CREW, given } from '../engine/crew.ts';
import { faultsOf } from '../marked.ts';
import { BOATS, found, lines, user } from './boats.ts';

const storing = (define, value, options) => ({
  calculation: `X = ${value}`,
  worksheet: show(user('X', define)),
  options: { limit: 1, ...options },
});

test.each([
  ['A30', "'0123/45-6 #7'", '0123/45-6 #7'],
  ['A30', "'SHE SAID, ''AHOY'''", "SHE SAID, 'AHOY'"],
  ['A30', "BOAT ! ', ' ! MODEL", 'PERSEPHONE, GULL 29'],
  ['A2', "H'C1C2'", 'AB'],
  ['B5', "H'0102030405'", '0102030405'],
  ['F8', '+1.234E-10', '1.234e-10'],
  ['F8', '-12345678E+12', '-12345678000000000000'],
  ['N4', '1000', '1000'],
  ['P2', '-15', '-15'],
  ['N1.4', '+0.0258', '0.0258'],
  ['N3.1', 'ENGINE * 1.2', '66.0'],
  ['N22.7', `${'9'.repeat(22)}.1234567`, `${'9'.repeat(22)}.1234567`],
  ['D', "D'1991-07-05'", '1991-07-05'],
  ['T', "T'17:29:59'", '17:29:59'],
  ['T', "E'1991-07-05 17:29:59'", '1991-07-05T17:29:59'],
])('%s holds %s', async (define, value, expected) => expect(await lines(storing(define, value))).toEqual([expected]));

test.each([
  ['05/07/1991', 'dmy'],
  ['05.07.1991', 'dmy'],
  ['07/05/1991', 'mdy'],
])('%s is a date under %s', async (date, dates) => {
  expect(await lines(storing('D', `D'${date}'`, { dates }))).toEqual(['1991-07-05']);
});

test.each([
  ['B1', 0, 255],
  ['B2', 0, 65_535],
  ['B3', 0, 16_777_215],
  ['B4', -2_147_483_648, 2_147_483_647],
  ['I1', -128, 127],
  ['I2', -32_768, 32_767],
  ['I4', -2_147_483_648, 2_147_483_647],
])('%s runs from %d to %d', async (define, least, most) => {
  for (const end of [least, most]) expect(await lines(storing(define, end))).toEqual([String(end)]);
  for (const beyond of [least - 1, most + 1])
    expect((await faultsOf({ BOATS }, storing(define, beyond)))[0].code).toBe('overflow');
});

test('the logic gives a user field one of two constants', async () => {
  const logic = "IF BOAT = 'CHARITA' THEN MARK = '*****' ELSE MARK = '_'";
  expect(await lines({ logic, worksheet: show(user('MARK', 'A5')), options: { limit: 2 } })).toEqual(['_', '*****']);
});

test('an elementary field, a multiple-value field and a periodic group', async () => {
  expect((await rows(CREW, { worksheet: show('NAME', 'LANG', 'JOBS') }, given()))[0]).toEqual([
    'Ada',
    ['de', 'fr'],
    ['100', '200'],
    [['1'], ['6', '7']],
  ]);
});

test('one transaction runs with different values of an input field', async () => {
  const run = (WANTED) =>
    found('BERTHS = WANTED', { worksheet: [user('WANTED', 'N1', { input: true })] }, { inputs: { WANTED } });
  expect([await run(6), await run(8)]).toEqual(['CHARITA F', 'FAQIR']);
});

test('a subdescriptor and a superdescriptor are searched as fields are', async () => {
  const descriptors = [
    { name: 'MAKE', of: 'MODEL(1-4)' },
    { name: 'BASE-MAKE', of: ['BASE', 'MODEL(1-4)'] },
  ];
  const select = (selection) => lines({ selection, worksheet: show('BOAT') }, { BOATS: { ...BOATS, descriptors } });
  expect([await select("MAKE = 'TERN'"), await select("BASE-MAKE = '11GULL'")]).toEqual([
    ['FAQIR', 'PELICAN'],
    ['PERSEPHONE', 'AQUILA'],
  ]);
});
