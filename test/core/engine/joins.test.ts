import { describe, expect, test } from 'vitest';
import { json, rows, show } from '../../support/run.ts';
import { faultsOf } from '../marked.ts';
import { CREW, given } from './crew.ts';

const lines = async (...request) => (await rows(...request)).map((row) => row.map((value) => value ?? '-').join(' '));

describe('partial and prefix keys', () => {
  const FILES = { F: 'CODE,N\nxAB1,7120\nxA,45\n,9\n', T: 'KEY,NO\nABC,120\nAB,12\nB,4\nAB1,45\n' };

  test.each([
    [{ from: 'CODE', to: 'KEY', positions: [2, 3] }, ['xAB1 AB']],
    [{ from: 'CODE', to: 'KEY', positions: [2, 4] }, ['xAB1 AB1']],
    [
      { from: 'CODE', to: 'KEY', positions: [2, 3], prefix: true },
      ['xAB1 ABC', 'xAB1 AB', 'xAB1 AB1', 'xA ABC', 'xA AB', 'xA AB1'],
    ],
    [{ from: 'N', to: 'NO', positions: [2, 4] }, ['xAB1 ABC', 'xA AB1']],
    [{ from: 'N', to: 'NO', positions: [2, 3], prefix: true }, ['xAB1 ABC', 'xAB1 AB']],
  ])('%j', async (link, expected) => {
    expect(await lines(FILES, { link: { file: 'T', ...link }, worksheet: show('CODE', 'KEY') })).toEqual(expected);
  });

  test('a lookup by prefix takes the first match in the file, not in the alphabet', async () => {
    const lookups = [{ file: 'T', from: 'CODE', to: 'KEY', positions: [2, 3], prefix: true }];
    expect(await lines(FILES, { lookups, worksheet: show('KEY') })).toEqual(['ABC', 'ABC', '-']);
  });

  test('two ends of one name are two fields when their values differ', async () => {
    const link = { file: 'T', from: 'K', to: 'K', prefix: true };
    expect((await json({ F: 'K\na\n', T: 'K\nab\n' }, { link })).records).toEqual([{ 'F.K': 'a', 'T.K': 'ab' }]);
  });

  test.each([[[3, 2]], [[1, 2, 3]], [[2, 9]]])('positions %j are refused', async (positions) => {
    const [{ path }] = await faultsOf(FILES, { link: { file: 'T', from: 'N', to: 'NO', positions } });
    expect(path.at(-1)).toBe('positions');
  });
});

describe('repeating keys', () => {
  const WORDS = 'CODE,WORD\nen,hello\nfr,salut\n';

  test.each([
    [{ link: { file: 'W', from: 'LANG', to: 'CODE' } }, ['Ada salut', 'Bo hello', 'Cy salut', 'Cy hello']],
    [{ lookups: [{ file: 'W', from: 'LANG', to: 'CODE' }] }, ['Ada salut', 'Bo hello', 'Cy salut', 'Di -']],
    [{ lookups: [{ file: 'W', from: 'LANG(2)', to: 'CODE' }] }, ['Ada salut', 'Bo -', 'Cy hello', 'Di -']],
    [
      { lookups: [{ file: 'W', from: 'LANG', to: 'CODE', required: true }], options: { flatten: 'before' } },
      ['Ada salut', 'Bo hello', 'Cy salut', 'Cy hello'],
    ],
  ])('from: %j', async (transaction, expected) => {
    expect(await lines({ ...CREW, W: WORDS }, { ...transaction, worksheet: show('NAME', 'WORD') }, given())).toEqual(
      expected,
    );
  });

  test('to: any occurrence matches', async () => {
    const transaction = { link: { file: 'F', from: 'CODE', to: 'LANG' }, worksheet: show('WORD', 'NAME') };
    expect(await lines({ W: WORDS, ...CREW }, transaction, given())).toEqual([
      'hello Bo',
      'hello Cy',
      'salut Ada',
      'salut Cy',
    ]);
  });
});

describe('the outer loop', () => {
  const FILES = { O: 'ID,FREIGHT\n1,10\n2,4\n', L: 'OF,ITEM,QTY\n1,a,1\n1,a,2\n1,b,3\n2,b,4\n' };
  const totals = async (outerLoop) => {
    const worksheet = show(
      { field: 'ITEM', sort: 'C1' },
      { field: 'FREIGHT', functions: ['SUM', 'TOT', 'CNT', 'AVG'] },
      { field: 'QTY', functions: ['SUM', 'CNT'] },
    );
    const { breaks } = await json(FILES, {
      link: { file: 'L', from: 'ID', to: 'OF' },
      worksheet,
      options: { outerLoop },
    });
    return breaks.map(({ values }) => Object.values(values).flatMap(Object.values).join(' '));
  };

  test('counts a primary record once in each group, and once in a running total', async () => {
    expect(await totals(true)).toEqual(['10 10 1 10.00 3 2', '14 14 2 7.00 7 2', '14 14 2 7.00 10 4']);
    expect(await totals(false)).toEqual(['20 20 2 10.00 3 2', '14 34 2 7.00 7 2', '34 34 4 8.50 10 4']);
  });
});
