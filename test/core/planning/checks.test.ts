import { expect, test } from 'vitest';
import { json, show } from '../../support/run.ts';
import { faultsOf, unmarked, withSpan } from '../marked.ts';

const FILE = 'QTY,PRICE,NAME,DAY,AT\n2,1.50,7x,2024-01-31,2024-01-31 10:00:00\n';
const worksheet = show(
  'QTY',
  { field: 'NET', define: 'N9.2' },
  { field: 'YEAR', define: 'N4', of: 'DAY' },
  { field: 'SO-FAR', define: 'N9', input: true, carry: true, default: 0 },
);

test.each([
  ['selection', "QTY = «'2'»", 'type-mismatch', '2'],
  ['selection', 'NAME = «7»', 'type-mismatch', "'7'"],
  ['selection', "DAY > «'2024-01-01'»", 'type-mismatch', "D'2024-01-01'"],
  ['selection', 'DAY > «20240101»', 'type-mismatch', "D'2024-01-01'"],
  ['selection', 'DAY > «2024/01/01»', 'type-mismatch', "D'2024/01/01'"],
  ['selection', "AT > «'09:30'»", 'type-mismatch', "T'09:30'"],
  ['calculation', "DAY = «'2024-01-01'»", 'type-mismatch', "D'2024-01-01'"],
  ['calculation', 'DAY = DAY + «PRICE»', 'type-mismatch', 'INT(PRICE)'],
  ['calculation', 'DAY = DAY + «SQRT(QTY)»', 'type-mismatch', 'INT(SQRT(QTY))'],
  ['calculation', 'NET = «SQR»(4)', 'unknown-function', 'SQRT'],
  ['calculation', "NET = «'7'» * 2", 'type-mismatch', "VAL('7')"],
])('the fix for %s: %s makes it run', async (editor, marked, code, fix) => {
  const faults = await faultsOf(FILE, { worksheet, [editor]: unmarked(marked) });
  expect(faults.map((each) => [withSpan(unmarked(marked), each), each.code, each.fix])).toEqual([[marked, code, fix]]);
  expect((await json(FILE, { worksheet, [editor]: marked.replace(/«.*»/, fix) })).warnings).toEqual([]);
});

test.each([
  ['selection', '«NET» > 1', 'calculated-field'],
  ['selection', '«SO-FAR» > 1', 'calculated-field'],
  ['selection', '«PERCENT(QTY)» > 1', 'calculated-field'],
  ['selection', "«QTY» ST '1'", 'type-mismatch'],
  ['selection', "DAY > «T'10:00'»", 'type-mismatch'],
  ['selection', 'QTY = 1 OR «2»', 'syntax'],
  ['selection', "DAY = «D'2023-02-29'»", 'bad-constant'],
  ['selection', "NAME = «H'C'»", 'bad-constant'],
  ['selection', 'QTY = «1E999»', 'bad-constant'],
  ['selection', '«*PAGE-NUMBER» = 1', 'page-variable'],
  ['calculation', 'NET = «DAY» * 2', 'type-mismatch'],
  ['calculation', 'NET = («QTY > 1»)', 'type-mismatch'],
  ['calculation', '«YEAR» = 1', 'read-only'],
  ['calculation', '«*DATN» = 1', 'read-only'],
  ['logic', 'IF QTY = 1 THEN «GROSS» = 1', 'unknown-field'],
])('%s: %s', async (editor, marked, code) => {
  const faults = await faultsOf(FILE, { worksheet, [editor]: unmarked(marked) });
  expect(faults.map((each) => [withSpan(unmarked(marked), each), each.code])).toEqual([[marked, code]]);
});

test.each([
  [[{ field: 'NAME', functions: ['SUM'] }], 'type-mismatch'],
  [[{ field: 'QTY', functions: { 2: ['SUM'] } }], 'unknown-level'],
  [[{ field: 'QTY', sort: 'C1', breakOn: 'month' }], 'type-mismatch'],
  [[{ field: 'DAY', sort: 'S1', breakOn: 'month' }], 'bad-value'],
  [
    [
      { field: 'QTY', sort: 'C1' },
      { field: 'DAY', sort: 'S1' },
    ],
    'duplicate-value',
  ],
  [['QTY', { field: 'DAY', seq: '1A' }], 'duplicate-value'],
  [[{ field: 'qty', define: 'N3' }], 'duplicate-name'],
  [[{ field: 'QTY', carry: true }], 'missing-key'],
  [[{ field: 'X', define: 'N1', default: '10' }], 'bad-value'],
  [
    [
      { field: 'X', define: 'A1', of: 'Y' },
      { field: 'Y', define: 'A1', of: 'X' },
    ],
    'cycle',
  ],
  [[{ field: 'NAME', decimals: 2 }], 'type-mismatch'],
])('the worksheet %j is refused', async (fields, code) => {
  expect(await faultsOf(FILE, { worksheet: show(...fields) })).toMatchObject([{ code }]);
});

test('every fault is reported at once', async () => {
  const faults = await faultsOf(FILE, { worksheet: show('NAEM'), selection: 'QTY >', calculation: 'QTY = NAME' });
  expect(faults.map(({ code }) => code).sort()).toEqual(['syntax', 'type-mismatch', 'unknown-field']);
});

test('text against a number in a link says how to declare one', async () => {
  const [fault] = await faultsOf({ F: FILE, L: 'K\n1\n' }, { link: { file: 'L', from: 'NAME', to: 'K' } });
  expect(fault).toMatchObject({ code: 'type-mismatch', message: expect.stringContaining('{ name: K, format: A }') });
});

test('a lookup cannot start from a field that is calculated after it', async () => {
  const transaction = { worksheet, lookups: [{ file: 'L', from: 'NET', to: 'K' }], calculation: 'NET = 1' };
  expect(await faultsOf({ F: FILE, L: 'K\n1\n' }, transaction)).toMatchObject([{ code: 'calculated-field' }]);
});

test('a column without a single value suits any comparison', async () => {
  const selection = "NONE > 1 OR NONE ST 'a' OR NONE < D'2024-01-01' OR NONE = EMPTY AND ID = 2";
  expect((await json('ID,NONE\n1,\n2,\n', { selection })).records).toEqual([{ ID: '2', NONE: null }]);
});
