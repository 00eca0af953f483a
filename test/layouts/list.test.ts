import { describe, expect, it } from 'vitest';
import { diagnosticsOf, report, show } from '../support/run.ts';
import { bodyOf, printed } from './read-back.ts';

const SALES = `LAND,TOWN,DAY,NET
Peru,Lima,2024-01-05,1200.50
Chad,Sarh,2024-01-09,-3.25
Peru,Cusco,2024-02-01,0.00
Peru,Lima,2024-02-07,
`;
const LAND = { field: 'LAND', sort: 'C1' };
const NET = { field: 'NET', functions: ['SUM'] };
const numbers = (count) => `K,N\n${Array.from({ length: count }, (_, i) => `Key,${i + 1}\n`).join('')}`;
const endOf = (lines, text) => lines.find((line) => line.includes(text)).indexOf(text) + text.length;

describe('the top of a page', () => {
  it('gives the title, the time, the page, the selection and the inputs', async () => {
    const worksheet = [...show('TOWN'), { field: 'LEAST', define: 'N3.1', input: true, default: '2' }];
    const { pages } = await printed(SALES, {
      title: 'Sales',
      selection: 'NET > LEAST',
      worksheet,
      options: { dates: 'dmy' },
    });
    expect(pages[0][0]).toMatch(/^Sales +02.01.2026 03:04, page 1 of 1$/);
    expect(pages[0].slice(1, 5)).toEqual(['Selection: NET > LEAST', 'Inputs: LEAST = 2.0', '', 'TOWN']);
  });

  it('moves the time down beside the selection when the title is long', async () => {
    const [page] = (await printed(SALES, { title: 'Sales by land and town in the first quarter' })).pages;
    expect(page[0]).toMatch(/^Sales by land and town in the first quarter +page 1 of 1$/);
    expect(page[1]).toMatch(/^Selection: all records +2026-01-02 03:04$/);
  });

  it('prints a very long selection in full once, at the end', async () => {
    const selection = `N = ${Array.from({ length: 60 }, (_, i) => i + 1).join(' OR= ')}`;
    const { pages, body } = await printed(numbers(60), { selection });
    expect(pages.map((page) => page[2])).toEqual(['(in full at the end)', '(in full at the end)']);
    expect(body.join(' ')).toContain(`Selection: ${selection}`);
  });

  it('finds room for page numbers when one record fills many pages', async () => {
    const worksheet = [...show('T'), { field: '*PAGE-COUNT', seq: 2, heading: '' }];
    const title = 'A title that only just fits its line';
    const { pages, cells } = await printed(`T\n"${'x\n'.repeat(1000)}"\n`, {
      title,
      worksheet,
      options: { pageSize: 6 },
    });
    expect(pages.at(-1)[0]).toMatch(/its line {2,}page 1000 of 1000$/);
    expect(cells[0]).toBe('x|1000');
  });

  it('says that there are no records, with no total', async () => {
    const { pages, body } = await printed(SALES, { selection: 'NET > 9999', worksheet: show(LAND, NET) });
    expect(pages[0][3]).toMatch(/^LAND +NET$/);
    expect(body).toEqual(['There are no records to report.']);
  });
});

describe('control breaks', () => {
  it('name their group and function, under their column', async () => {
    const { cells, body } = await printed(SALES, {
      worksheet: show(LAND, { ...NET, functions: ['SUM', 'CNT'] }, 'TOWN'),
    });
    expect(cells).toEqual([
      'Chad|-3.25|Sarh', 'Count for Chad|1', 'Sum for Chad|-3.25',
      'Peru|1,200.50|Lima', '0.00|Cusco', 'Lima', 'Count for Peru|3', 'Sum for Peru|1,200.50',
      'Overall count|4', 'Grand total|1,197.25',
    ]); // prettier-ignore
    expect(endOf(body, '1,197.25')).toBe(endOf(body, '-3.25'));
  });

  it('print the control value once a group, and again at the top of a page', async () => {
    const { pages } = await printed(numbers(5), {
      worksheet: show({ field: 'K', sort: 'C1' }, 'N'),
      options: { pageSize: 8 },
    });
    expect(pages.map((page) => bodyOf(page).map((line) => line.replace(/ +/, ' ')))).toEqual([
      ['Key 1', ' 2', ' 3'],
      ['Key 4', ' 5'],
    ]);
  });

  it('start all the labels of a level at one place', async () => {
    const worksheet = show(LAND, { field: 'TOWN', sort: 'C2' }, { field: 'DAY', functions: ['MIN'] }, NET);
    const { body } = await printed(SALES, { worksheet, options: { lineSize: 48 } });
    const labels = body.filter((line) => line.includes('for Lima'));
    expect(labels.map((line) => line.search(/\S/))).toEqual([2, 2]);
  });

  it('take the last record along to the page of its totals', async () => {
    const worksheet = show('K', { field: 'N', functions: ['SUM'] });
    const { pages } = await printed(numbers(5), { worksheet, options: { pageSize: 10 } });
    expect(pages.map((page) => bodyOf(page).length)).toEqual([4, 4]);
  });

  it('take the last line of a record that is taller than a page along too', async () => {
    const { pages } = await printed('T,N\n"a\nb\nc\nd\ne",7\n', {
      worksheet: show('T', { field: 'N', functions: ['SUM'] }),
      options: { pageSize: 10 },
    });
    expect(
      pages.map((page) =>
        bodyOf(page)
          .map((line) => line[0] ?? ' ')
          .join(''),
      ),
    ).toEqual(['abcd', 'e =G']);
  });

  it('leave no page to the empty lines inside a record', async () => {
    const { pages } = await printed(`T\n"a${'\n'.repeat(9)}b"\n`, { options: { pageSize: 8 } });
    expect(pages.map((page) => bodyOf(page).join(''))).toEqual(['a', 'b']);
  });

  it('name a control field and a totalled field that have no column', async () => {
    const { cells } = await printed(SALES, { selection: "LAND = 'Chad'", worksheet: [...show('TOWN'), LAND, NET] });
    expect(cells).toEqual(['LAND: Chad', 'Sarh', 'Sum of NET for Chad|-3.25', 'Grand total of NET|-3.25']);
  });

  it('name the field of a key that is empty or a bare number', async () => {
    const { cells } = await printed('K,N\n,1\n40,2\n', {
      worksheet: show({ field: 'K', sort: 'C1' }, { field: 'N', functions: { 1: ['SUM'] } }),
    });
    expect(cells).toEqual(['1', 'Sum for K (empty)|1', '40|2', 'Sum for K 40|2']);
  });
});

describe('stacked and text fields', () => {
  it('have their headings in the order of their lines, and numbers on the right', async () => {
    const worksheet = [
      { field: 'TOWN', seq: 1 },
      { field: 'LAND', seq: '2A' },
      { ...NET, seq: '2B' },
    ];
    const { pages, cells } = await printed(SALES, { worksheet, options: { limit: 2 } });
    expect(pages[0].slice(3, 5).map((line) => line.split(/ +/))).toEqual([
      ['TOWN', 'LAND'],
      ['', 'NET'],
    ]);
    expect(cells).toEqual(['Lima|Peru', '1,200.50', 'Sarh|Chad', '-3.25', 'Grand total of NET|1,197.25']);
    expect(new Set(['NET', '-3.25', '1,197.25'].map((text) => endOf(pages[0], text))).size).toBe(1);
  });

  it('wrap only the field that has the length', async () => {
    const worksheet = [
      { field: 'A', seq: '1A', length: 4 },
      { field: 'B', seq: '1B' },
    ];
    expect((await printed('A,B\nab cd,ef gh\n', { worksheet })).body).toEqual(['ab', 'cd', 'ef gh']);
  });

  it('take no line when empty, and caption a number', async () => {
    const worksheet = [...show('TOWN'), { field: 'LAND', seq: 'T1' }, { field: 'NET', seq: 'T2' }];
    const { body } = await printed(SALES, { worksheet, selection: "TOWN = 'Lima'" });
    expect(body).toEqual(['Lima', '  Peru', '  NET: 1,200.50', 'Lima', '  Peru']);
  });
});

describe('a summary', () => {
  it('has a line for each deepest group and a column for each function', async () => {
    const worksheet = [LAND, { field: 'TOWN', sort: 'C2' }, { ...NET, functions: ['SUM', 'CNT'] }];
    expect((await printed(SALES, { level: 'summary', worksheet })).cells).toEqual([
      'Chad|Sarh|-3.25|1', 'Total for Chad|-3.25|1',
      'Peru|Cusco|0.00|1', 'Lima|1,200.50|2', 'Total for Peru|1,200.50|3', 'Grand total|1,197.25|4',
    ]); // prettier-ignore
  });

  it('is one line without a control field', async () => {
    expect((await printed(SALES, { level: 'summary', worksheet: [NET] })).cells).toEqual(['Grand total|1,197.25']);
  });

  it('aligns numeric keys right', async () => {
    const { body } = await printed('K\n100\n7\n', { level: 'summary', worksheet: [{ field: 'K', sort: 'C1' }] });
    expect(body).toEqual(['  7', '100']);
  });

  it('never wraps a date', async () => {
    const worksheet = [
      { field: 'DAY', sort: 'C1' },
      { field: 'NET', sort: 'C2' },
      { field: 'TOWN', sort: 'C3' },
    ];
    const [{ code }] = await diagnosticsOf(() =>
      report(SALES, { level: 'summary', worksheet, options: { lineSize: 23 } }),
    );
    expect(code).toBe('too-wide');
  });
});

describe('a report that does not fit', () => {
  const LONG = `TEXT,N\n${'word '.repeat(30)},1\n`;

  it('wraps text only when it must', async () => {
    expect((await printed(LONG)).body).toHaveLength(1);
    expect((await printed(LONG, { options: { lineSize: 80 } })).body).toHaveLength(2);
  });

  it.each([
    ['columns', SALES, undefined],
    ['a number on a line of its own', `A,B\nx,${'9'.repeat(30)}\n`, [...show('A'), { field: 'B', seq: 'T1' }]],
  ])('is refused where lineSize is too small for %s', async (_, csv, worksheet) => {
    const [{ code, message }] = await diagnosticsOf(() => report(csv, { worksheet, options: { lineSize: 20 } }));
    expect(code).toBe('too-wide');
    expect(message).toContain('lineSize is 20');
  });

  it('is refused where the headings fill the page', async () => {
    const [{ code, message }] = await diagnosticsOf(() => report(SALES, { options: { pageSize: 5 } }));
    expect(code).toBe('page-size');
    expect(message).toContain('Set pageSize to 6 or more');
  });
});
