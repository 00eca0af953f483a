import { describe, expect, it } from 'vitest';
import { show } from '../support/run.ts';
import { printedPdf as pdf } from './read-back.ts';

const LEDGER = `N,NET\n${Array.from({ length: 1000 }, (_, i) => `${i + 1},${i + 1}.25\n`).join('')}`;
const columns = (count, value) =>
  [(i) => `C${i}`, () => value].map((cell) => `${Array.from({ length: count }, (_, i) => cell(i))}\n`).join('');

describe('a PDF', () => {
  it('reads back with every figure, its title and its date', async () => {
    const { pages, count, info } = await pdf(LEDGER, {
      title: 'Ledger (draft)',
      worksheet: show({ field: 'NET', functions: ['SUM'] }),
    });
    const amounts = Array.from({ length: 1000 }, (_, i) => (i + 1.25).toLocaleString('en-US'));
    expect(pages.flatMap(({ text }) => text.match(/[\d,]+\.\d\d/g))).toEqual([...amounts, '500,750.00']);
    expect(pages.at(-1).text).toContain(`page ${count} of ${pages.length}`);
    expect(info).toMatchObject({ Title: 'Ledger (draft)', CreationDate: 'D:20260102030405Z' });
  });

  it('embeds every font that it names', async () => {
    const file = Buffer.from((await pdf('A\nx\n')).bytes).toString('latin1');
    const names = (key) => new Set(Array.from(file.matchAll(new RegExp(`/${key} /(\\S+)`, 'g')), ([, name]) => name));
    expect(names('BaseFont')).toEqual(names('FontName'));
    expect(names('FontName').size).toBe(2);
    expect(file.match(/\/FontFile2 /g)).toHaveLength(2);
  });

  it('has the same bytes for the same input and time', async () => {
    const bytes = async (now) => Buffer.from((await pdf('A\nx\n', {}, { now })).bytes);
    const first = await bytes('2026-01-02T03:04:05');
    expect(first.equals(await bytes('2026-01-02T03:04:05'))).toBe(true);
    expect(first.equals(await bytes('2026-01-02T03:04:06'))).toBe(false);
  });

  it('sets Latin, Greek and Cyrillic', async () => {
    const words = ['Łódź', 'Ölüdeniz', 'Đường', 'Αλκυόνη', 'Чайка', '(€5\\£4)'];
    const { pages, warnings } = await pdf(`A\n${words.join('\n')}\n`);
    expect(pages[0].texts.slice(-words.length).map(({ text }) => text)).toEqual(words);
    expect(warnings).toEqual([]);
  });

  it('gives characters without a shape no room', async () => {
    const { pages, warnings } = await pdf('A\nabcd\na\u200db\u00adc\ufe0fd\n');
    const [plain, joined] = pages[0].texts.slice(-2);
    expect(joined).toMatchObject({ text: 'abcd', right: plain.right });
    expect(warnings).toEqual([]);
  });

  it('lines digits up under a trailing sign', async () => {
    const { pages } = await pdf('V\n11.5\n-22.5\n', { worksheet: show({ field: 'V', mask: 'Z9.9-' }) });
    const [plus, minus] = pages[0].texts.slice(-2);
    expect(plus.left).toBeCloseTo(minus.left, 1);
  });

  it('keeps wide letters out of the next column', async () => {
    const { pages } = await pdf(columns(10, 'WWWWWWWWWW'));
    const cells = pages[0].texts.filter(({ text }) => text.includes('W'));
    expect(cells.flatMap(({ text }) => text.split(' '))).toEqual(Array(10).fill('WWWWWWWWWW'));
    expect(cells.filter(({ left }, i) => i && left <= cells[i - 1].right)).toEqual([]);
  });

  it.each([
    ['upright A4', columns(5, 'x'), {}, [595, 842]],
    ['the paper asked for', columns(5, 'x'), { paper: 'letter' }, [612, 792]],
    ['a turned sheet when wide', columns(15, '1234567890'), {}, [842, 595]],
    [
      'an upright sheet for 66 lines of 132 characters',
      columns(11, '1234567890'),
      { pageSize: 66, lineSize: 132 },
      [595, 842],
    ],
    ['A4 as long as wrapped text fits on it', columns(12, 'some words '.repeat(5)), {}, [842, 595]],
  ])('takes %s', async (_, csv, options, size) => {
    const [{ width, height }] = (await pdf(csv, { options })).pages;
    expect([width, height].map(Math.round)).toEqual(size);
  });

  it('widens the sheet rather than lose a column', async () => {
    const [{ width, texts, text }] = (await pdf(columns(120, '123456'), { options: { tooWide: 'enlarge' } })).pages;
    expect(text.match(/123456/g)).toHaveLength(120);
    expect(Math.max(...texts.map(({ right }) => right))).toBeLessThan(width);
  });
});
