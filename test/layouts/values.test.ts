import { describe, expect, it } from 'vitest';
import { show } from '../support/run.ts';
import { printed } from './read-back.ts';

/** One column V, after a column that keeps blank values from losing their line. */
async function column(values, row = {}) {
  const csv = `K,V\n${values.map((value) => `k,"${value}"\n`).join('')}`;
  const { cells, body, warnings } = await printed(csv, { worksheet: show('K', { field: 'V', ...row }) });
  return { values: cells.map((line) => line.split('|')[1] ?? ''), body, warnings };
}

describe('an output definition', () => {
  it.each([
    ['groups amounts', ['1234567.5', '-0.5', ''], {}, ['1,234,567.5', '-0.5', '']],
    ['leaves years and codes ungrouped', ['2024'], {}, ['2024']],
    ['groups whole numbers that are added up', ['2024'], { functions: ['SUM'] }, ['2,024', '2,024']],
    ['keeps every digit past 2^53', ['90071992547409.93'], {}, ['90,071,992,547,409.93']],
    ['rounds to decimals', ['1.25', '-1.25', '-0.04'], { decimals: 1 }, ['1.3', '-1.3', '0.0']],
    ['pads to decimals', ['7'], { decimals: 2 }, ['7.00']],
    ['drops the sign', ['-4.5'], { sign: false }, ['4.5']],
    [
      'blanks zeros, but not a zero total',
      ['0', '3', '-3'],
      { printZero: false, functions: ['SUM'] },
      ['', '3', '-3', '0'],
    ],
    ['suppresses identical neighbours', ['a', 'a', 'b', 'a'], { suppressIdentical: true }, ['a', '', 'b', 'a']],
    ['repeats a control value on request', ['a', 'a'], { sort: 'C1', suppressIdentical: false }, ['a', 'a']],
    ['lets a total outgrow the length', ['99', '99'], { length: 2, functions: ['SUM'] }, ['99', '99', '198']],
    [
      'lets a total outgrow the mask',
      ['999999', '999999'],
      { mask: 'ZZZ,ZZ9', functions: ['SUM'] },
      ['999,999', '999,999', '1,999,998'],
    ],
    ['leaves a count unmasked', ['5.5'], { mask: 'Z9.99', functions: ['CNT'] }, ['5.50', '1']],
  ])('%s', async (_, values, row, expected) => {
    expect(await column(values, row)).toMatchObject({ values: expected, warnings: [] });
  });

  it('wraps text at its length, inside a word only where it must', async () => {
    const { body } = await printed('V\nan unbroken tale\n', { worksheet: show({ field: 'V', length: 6 }) });
    expect(body).toEqual(['an', 'unbrok', 'en', 'tale']);
  });

  it('lines digits up under a trailing sign, whatever else the mask holds', async () => {
    const { body } = await column(['1.5', '-2.5'], { mask: '^€Z9.9-' });
    expect(body[0].indexOf('.')).toBe(body[1].indexOf('.'));
  });

  it.each([
    [
      'mask-overflow',
      ['5', '1000', '2000'],
      { mask: 'ZZ9' },
      ['5', '***', '***'],
      /2 values too large .* the first is 1000/,
    ],
    ['mask-overflow', ['99.96'], { mask: 'Z9.9' }, ['****'], /1 value too large .*: 99.96/],
    ['mask-overflow', ['5', '100'], { length: 2 }, ['5', '**'], /length 2/],
    ['mask-sign', ['-5'], { mask: 'ZZ9' }, ['5'], /below zero/],
    ['mask-cut', ['abcd'], { mask: 'XX' }, ['ab'], /printed cut.*abcd/],
  ])('warns with %s for %j under %j', async (code, values, row, expected, message) => {
    expect(await column(values, row)).toMatchObject({
      values: expected,
      warnings: [{ code, message: expect.stringMatching(message) }],
    });
  });
});

describe('text on the grid', () => {
  const lines = async (...values) => (await printed(`V,N\n${values.map((value) => `"${value}",1\n`).join('')}`)).body;

  it('gives a wide character two places and an accent none', async () => {
    const [plain, wide, accented] = await lines('abcd', '山川', 'q\u0323\u0301bcd');
    expect(wide).toBe(plain.replace('abcd', '山川'));
    expect(accented).toBe(plain.replace('a', 'q\u0323\u0301'));
  });

  it('never wraps between a letter and its accent, or inside a surrogate pair', async () => {
    const { body } = await printed('V\nqq\u0323q𠮷𠮷\n', { worksheet: show({ field: 'V', length: 2 }) });
    expect(body).toEqual(['qq\u0323', 'q', '𠮷', '𠮷']);
  });

  it('gives a lone accent something to sit on', async () => {
    expect((await lines('\u0301'))[0]).toMatch(/^◌\u0301 /);
  });

  it('shows control characters as signs, so that data cannot turn a page', async () => {
    const body = await lines('a\fb\u001b[31mc\td\u202ee', 'one\r\ntwo\n');
    expect(body.map((line) => line.replace(/ +1$/, ''))).toEqual(['a␌b␛[31mc d\ufffde', 'one', 'two']);
  });
});
