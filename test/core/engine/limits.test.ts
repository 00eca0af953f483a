import { afterEach, describe, expect, test, vi } from 'vitest';
import { json, rows, show } from '../../support/run.ts';
import { faultsOf } from '../marked.ts';

const FILE = `X,BIG,TEXT\n1,${'9'.repeat(38)},1e999x\n`;
const worksheet = show({ field: 'R', define: 'N9' });
const many = (count, item, separator = ' ') =>
  Array.from({ length: count }, (_, i) => item.replaceAll('#', i)).join(separator);

afterEach(() => vi.unstubAllGlobals());

describe('a large transaction runs', () => {
  test.each([
    ['100 parentheses', { calculation: `R = ${'('.repeat(100)}X${')'.repeat(100)}` }, '1'],
    ['5,000 ORs', { selection: many(5000, 'X = #', ' OR ') }, '0'],
    ['5,000 listed texts', { selection: `TEXT NE ${many(5000, "'#'", ' OR= ')}` }, '0'],
    ['2,000 statements', { calculation: many(2000, 'R = R + X') }, '2000'],
    ['2,000 REJECTs', { logic: many(2000, 'IF X < -# THEN REJECT') }, '0'],
    ['400 products and quotients of 38 digits', { calculation: `R = ${many(400, 'BIG / BIG', ' * ')}` }, '1'],
    ['200 factors that could be huge', { calculation: `R = ${many(200, "VAL('1')", ' * ')}` }, '1'],
  ])('%s', async (_, editors, value) => {
    expect(await rows(FILE, { worksheet, ...editors })).toEqual([[value]]);
  });
});

describe('a larger one is refused', () => {
  test.each([
    ['parentheses', { selection: `${'('.repeat(20_000)}X = 1` }],
    ['NOTs', { selection: `${'NOT '.repeat(20_000)}X = 1` }],
    ['signs', { calculation: `R = ${'- '.repeat(20_000)}1` }],
    ['operators', { calculation: `R = ${many(5000, 'X', ' * ')}` }],
    ['words', { selection: many(30_000, 'X = #', ' OR ') }],
    ['steps', { calculation: many(5000, 'R = X / R / R') }],
    ['a long subject with a long list', { selection: `${many(900, 'X', ' + ')} = ${many(5000, '#', ' OR= ')}` }],
    ['changes between ACCEPT and REJECT', { logic: many(2000, 'IF X = # THEN ACCEPT IF X = # THEN REJECT') }],
    ['digits', { calculation: `R = ${many(200, "VAL('1e999')", ' * ')}` }],
    ['decimals', { calculation: `R = ${many(200, `0.${'0'.repeat(300)}1`, ' * ')}` }],
    ['PERCENTs', { calculation: many(500, 'R = PERCENT(X)') }],
    ['text that doubles', { calculation: many(60, 'TEXT = TEXT | TEXT') }],
  ])('%s', async (_, editors) => {
    expect(await faultsOf(FILE, { worksheet, ...editors })).toMatchObject([{ code: 'limit', line: 1 }]);
  });

  test('a PERCENT of quotients without a workable common denominator', async () => {
    const file = `X\n${many(3000, '1000000000000#', '\n')}\n`;
    expect(await faultsOf(file, { worksheet, calculation: 'R = PERCENT(1 / X)' })).toMatchObject([{ code: 'limit' }]);
  });

  test.each(['link', 'lookups'])('a %s that fans out', async (key) => {
    const [file, join] = [`K\n${'1\n'.repeat(5000)}`, { file: 'L', from: 'K', to: 'K' }];
    const faults = await faultsOf({ F: file, L: file }, { [key]: key === 'link' ? join : [{ ...join, many: true }] });
    expect(faults).toMatchObject([{ code: 'limit', message: expect.stringContaining('25,000,000 records') }]);
  });
});

test('no name, constant, input or value reaches generated code', async () => {
  const sources = [];
  const recording = (target, parts) => (sources.push(parts.join('\n')), target(...parts));
  vi.stubGlobal(
    'Function',
    new Proxy(Function, { construct: recording, apply: (target, _, parts) => recording(target, parts) }),
  );
  const odd = 'marker`${1}\\';
  const { records } = await json(
    { marker1: `marker2,marker3\n${odd},31337\n`, marker4: `marker5\n${odd}\n`, marker6: 'marker7\n31337\n' },
    {
      link: { file: 'marker4', from: 'marker2', to: 'marker5' },
      lookups: [{ file: 'marker6', from: 'marker3', to: 'marker7' }],
      worksheet: show({ field: 'marker8', define: 'A', input: true }),
      selection: `marker2 = '${odd}' AND marker7 = 31337 /* marker`,
      calculation: `marker8 = marker8 | marker5 | '${odd}' | marker3 / 31337`,
    },
    { inputs: { marker8: odd } },
  );
  expect(records).toEqual([{ marker8: `${odd.repeat(3)}1` }]);
  expect(sources.join()).toContain('kept++');
  expect(sources.join()).not.toMatch(/marker|31337/);
});
