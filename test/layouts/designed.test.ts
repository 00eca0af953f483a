import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FanfoldError } from '../../server/index.ts';
import { diagnosticsOf, json, report, show } from '../support/run.ts';

const CSV = 'TOWN,NAME,NET,NOTE\nSplit,Ana,10.50,<due> soon\nSplit,Ivo,-30.25,\nZadar,Eva,1207.00,paid\n';
const worksheet = show({ field: 'TOWN', sort: 'C1' }, 'NAME', { field: 'NET', functions: ['SUM'] });

async function printed(layout, more = {}, csv = CSV, options = {}) {
  const made = await report(csv, { worksheet, layout, ...more }, options);
  const text = await made.text();
  return { text, lines: text.split('\n'), pages: text.split('\f'), codes: made.warnings.map(({ code }) => code) };
}

describe('a designed element', () => {
  it('prints texts, fields outside the worksheet, functions and variables at their places', async () => {
    const { lines } = await printed({
      title: [{ text: '{*PROGRAM} from {NAME}' }, { text: 'p{*PAGE-NUMBER}/{*PAGE-COUNT}', column: 30 }],
      header: [],
      headers: { 1: [{ text: '{TOWN}: {CNT(NAME)} up to {OLD(NAME)}' }] },
      list: [
        { field: 'NET', align: 'zeros', length: 8 },
        { field: 'NOTE', dynamic: [{ from: '<', to: '>', bold: true }] },
      ],
      footers: { 1: [], grand: [{ text: 'All {SUM(NET):Z,ZZ9.9}' }, { text: 'secret', hidden: true }] },
    });
    expect(lines).toEqual([
      'REPORT from Ana              p1/1',
      'Split: 2 up to Ivo',
      '00010.50  due soon',
      '-0030.25',
      '',
      'Zadar: 1 up to Eva',
      '01207.00  paid',
      'All 1,187.3',
      '',
    ]);
  });

  it('has the untouched header and totals follow its columns', async () => {
    const { lines } = await printed({
      list: [
        { field: 'NAME', column: 1 },
        { field: 'NET', column: 31, length: 10 },
      ],
    });
    for (const ending of [/^NAME +NET$/, /^Eva +1,207.00$/, /^Sum for Split +-19.75$/, /^Grand total +1,187.25$/])
      expect(lines.find((line) => ending.test(line))).toHaveLength(40);
    expect(lines).toContain('TOWN: Zadar');
  });

  it('tests a total in a condition', async () => {
    const when = (test) => [{ if: test, hidden: true }];
    const footer = [
      { field: 'NET', function: 'SUM', column: 1, when: when('NET >= 0') },
      { text: 'in credit', when: when('SUM(NET) < 0') },
    ];
    const { text } = await printed({ list: [], footers: { 1: footer, grand: [] } });
    expect(text.match(/-19.75|1,207.00|in credit/g)).toEqual(['-19.75', 'in credit']);
  });

  it('never cuts a number, and says what it cuts', async () => {
    const { lines, codes } = await printed({
      list: [
        { field: 'NET', length: 6 },
        { field: 'NOTE', column: 8, length: 5, wrap: false },
      ],
    });
    expect(lines).toEqual(expect.arrayContaining(['****** paid', ' 10.50 <due…']));
    expect(codes).toEqual(['item-overflow', 'text-cut']);
  });

  it('shows a data change, and says so under its title', async () => {
    const layout = { title: [{ text: 'Top {MAX(NET)}' }] };
    const { lines } = await printed(layout, {}, CSV, { changes: [{ record: 1, field: 'NET', value: '2000' }] });
    expect(lines.slice(0, 2)).toEqual(['Top 2,000.00', 'Edited for this output: 1 value changed in 1 record']);
  });

  it('prints with no records, and leaves data formats alone', async () => {
    const layout = {
      title: [{ text: '[{NAME}] {SUM(NET)}', when: [{ if: 'NET < 0', bold: true }] }],
      pageFooter: [{ field: 'NOTE' }],
      carryForward: true,
    };
    const { lines } = await printed(layout, { selection: 'NET > 9999' });
    expect(lines[0]).toBe('[] 0.00');
    expect(await json(CSV, { worksheet, layout })).toEqual(await json(CSV, { worksheet }));
  });

  it('gives a summary a list, and a table a title', async () => {
    const list = [{ field: 'TOWN' }, { field: 'NET', function: 'SUM', column: 20 }];
    expect((await printed({ list }, { level: 'summary' })).text).toMatch(
      /Split +-19.75\nZadar +1,207.00\n=+\nGrand total +1,187.25/,
    );
    const table = { worksheet: [], tabular: { control: ['TOWN'], analyze: 'NET', across: 'NAME' } };
    const { lines, codes } = await printed({ title: [{ text: 'All: {SUM(NET)}' }], list }, table);
    expect([lines[0], codes]).toEqual(['All: 1,187.25', ['layout-ignored']]);
  });

  it.each([
    ['unknown-field', { list: [{ field: 'NAM' }] }],
    ['unknown-level', { footers: { 2: [] } }],
    ['bad-mask', { list: [{ field: 'NET', mask: 'YYYY' }] }],
    ['overlap', { list: [{ text: 'abcdef' }, { field: 'NET', column: 4 }] }],
    ['too-wide', { list: [{ field: 'NAME', column: 70, length: 20 }] }],
    ['bad-item', { list: [{ rule: 'thin', mask: '9' }] }],
    ['type-mismatch', { appendix: [{ text: '{SUM(NAME)}' }] }],
    ['missing-key', { pageFooter: [{ text: '{SUM(NET)}' }] }],
    ['bad-picture', { title: [{ logo: 'data:image/png;base64,iVBORw0KGgo=' }] }],
  ])('is refused with %s', async (code, layout) => {
    const found = await diagnosticsOf(() => printed(layout, { options: { lineSize: 80 } }));
    expect(found).toMatchObject([{ code, line: 1 }]);
  });
});

describe('the pages of a designed report', () => {
  const ledger = (count) =>
    [
      'TOWN,NAME,NET',
      ...Array.from({ length: count }, (_, i) => `${i < 12 ? 'Split' : 'Zadar'},R${i}x,${i + 1}.10`),
    ].join('\n');

  it('carry exact sums, and mark a continued group', async () => {
    const { pages } = await printed({ carryForward: 1, continued: true }, { options: { pageSize: 14 } }, ledger(12));
    const count = pages[0].match(/R\d+x/g).length;
    const sum = ((count * (count + 1) * 50 + count * 10) / 100).toFixed(2);
    expect(pages[0]).toMatch(new RegExp(`Carried forward +${sum}\n$`));
    expect(pages[1]).toMatch(new RegExp(`Split \\(continued\\)\nBrought forward +${sum}\n`));
  });

  it('print every record once, and are neither blank nor too long', async () => {
    const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
    const turn = maybe(fc.oneof(fc.boolean(), fc.integer({ min: 1, max: 9 })));
    const item = fc.record(
      {
        text: fc.constantFrom('a b c d e f', '{TOWN}', '{NET}', 'p {*PAGE-NUMBER}'),
        length: fc.integer({ min: 8, max: 20 }),
        column: fc.integer({ min: 1, max: 40 }),
      },
      { requiredKeys: ['text'] },
    );
    const items = fc
      .array(item, { minLength: 1, maxLength: 3 })
      .map((all) => all.map((each, i) => ({ ...each, line: i + 1 })));
    const element = fc.record({ items: maybe(items), newPageBefore: turn, newPageAfter: turn });
    const layouts = fc.record({
      title: maybe(items),
      header: maybe(items),
      pageFooter: maybe(items),
      preface: maybe(element),
      appendix: maybe(element),
      list: maybe(items.map((all) => [...all, { field: 'NAME', line: all.length + 1 }, { field: 'NET' }])),
      headers: fc.record({
        1: fc.tuple(element, fc.boolean()).map(([own, restartPages]) => ({ ...own, restartPages })),
      }),
      footers: fc.record({ 1: element, grand: element }),
      carryForward: fc.constantFrom(undefined, 1, 'grand'),
      continued: fc.boolean(),
    });
    const check = async (layout, count, pageSize) => {
      const { pages } = await printed(layout, { options: { pageSize } }, ledger(count)).catch((thrown) => {
        fc.pre(!(thrown instanceof FanfoldError && /page-size|element-too-tall/.test(thrown.diagnostics[0].code)));
        throw thrown;
      });
      expect(pages.join('').match(/R\d+x/g)).toEqual(Array.from({ length: count }, (_, i) => `R${i}x`));
      for (const page of pages) {
        expect(page.trim()).not.toBe('');
        expect(page.split('\n').length - 1).toBeLessThanOrEqual(pageSize);
      }
    };
    await fc.assert(
      fc.asyncProperty(layouts, fc.integer({ min: 1, max: 30 }), fc.integer({ min: 12, max: 40 }), check),
      { seed: 1992, numRuns: 120 },
    );
  });
});
