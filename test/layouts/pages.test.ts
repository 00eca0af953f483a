import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { standardPages } from '../../layouts/standard/standard-layout.ts';
import { FanfoldError } from '../../server/index.ts';
import { report } from '../support/run.ts';
import { bodyOf, ink, pagesOf, readPdf } from './read-back.ts';

// The public API hides the pages; a spy shows their spans.
vi.mock('../../layouts/standard/standard-layout.ts', { spy: true });

const SEED = 1972;
// Each text field has a script of its own, so its wrapped pieces can be picked out of a report again.
const SCRIPTS = { RU: /\p{Script=Cyrillic}/gu, GR: /\p{Script=Greek}/gu, JP: /\p{Script=Han}/gu };
const FUNCTIONS = ['CNT', 'SUM', 'TOT', 'AVG', 'MIN', 'MAX', 'NCNT', 'OLD'];

const prose = (letters) =>
  fc.oneof(
    { weight: 6, arbitrary: fc.string({ unit: fc.constantFrom(...letters, ' '), maxLength: 14 }) },
    fc.string({ unit: fc.constantFrom(...letters, ...letters, ' ', ' ', '\n'), maxLength: 150, size: 'max' }),
  );
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const cases = (scripts) =>
  fc.record({
    records: fc.array(
      fc.record({
        K1: fc.constantFrom('', 'Ash', 'Birch and a rather long name for a group', 'Cedar'),
        K2: fc.integer({ min: 1, max: 3 }),
        cents: fc.oneof(fc.integer({ min: -999, max: 999 }), fc.integer()),
        RU: prose('жшиюя'),
        GR: prose('αβγδω'),
        JP: prose('山川海'),
      }),
      { minLength: 1, maxLength: 40, size: 'max' },
    ),
    texts: fc.subarray(scripts),
    places: fc.array(fc.constantFrom('column', 'column', 'stack', 'line'), { minLength: 7, maxLength: 7 }),
    order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 }),
    levels: fc.integer({ min: 0, max: 2 }),
    hiddenKeys: fc.boolean(),
    functions: fc.subarray(FUNCTIONS, { maxLength: 4 }),
    counted: fc.boolean(),
    length: maybe(fc.integer({ min: 1, max: 30 })),
    title: fc.constantFrom('Stock', 'Stock held at the end of the second quarter', 'Stock and more '.repeat(30)),
    summary: fc.nat(5).map((n) => n === 5),
    options: fc.record({
      pageSize: maybe(fc.integer({ min: 8, max: 40 })),
      lineSize: maybe(fc.integer({ min: 20, max: 130 })),
    }),
  });

const amount = (cents) => (cents / 100).toLocaleString('en-US', { minimumFractionDigits: 2 });

function build({ records, texts, places, order, levels, hiddenKeys, functions, counted, length, ...rest }) {
  const numbered = records.map((record, i) => ({ ...record, ID: 700_000 + i }));
  const lines = numbered.map(
    (r) => `${r.ID},${r.K1},${r.K2},${(r.cents / 100).toFixed(2)},"${r.RU}","${r.GR}","${r.JP}"\n`,
  );
  const fields = ['K1', 'RU', 'GR', 'JP'].map((name) => ({ name, format: 'A' }));
  const keys = ['K1', 'K2'].slice(0, levels).map((field, i) => ({ field, sort: `C${i + 1}` }));
  const shown = [
    { field: 'ID', functions: counted ? ['CNT'] : undefined },
    { field: 'NET', functions },
    ...texts.map((field, i) => ({ field, length: i ? undefined : length })),
    ...(hiddenKeys ? [] : keys),
  ];
  let [column, stack] = [0, 0];
  const worksheet = order
    .flatMap((at) => shown[at] ?? [])
    .map((row, i) => {
      if (places[i] === 'line' && row.field !== 'ID') return { ...row, seq: `T${i + 1}` };
      [column, stack] = places[i] === 'stack' && column ? [column, stack + 1] : [column + 1, 0];
      return { ...row, seq: column + 'ABCDEFG'[stack] };
    });
  const summary = rest.summary && levels > 0;
  return {
    files: { F: { csv: `ID,K1,K2,NET,RU,GR,JP\n${lines.join('')}`, fields } },
    transaction: {
      title: rest.title,
      level: summary ? 'summary' : 'detail',
      worksheet: [...worksheet, ...(hiddenKeys ? keys : [])],
      options: rest.options,
    },
    summary,
    sorted: numbered.toSorted((a, b) => (levels > 0 && a.K1.localeCompare(b.K1)) || (levels > 1 ? a.K2 - b.K2 : 0)),
  };
}

/** Checks each case that can be laid out. A size that is too small may be refused, but most must not be. */
async function forAll(scripts, numRuns, check) {
  let laidOut = 0;
  const property = fc.asyncProperty(cases(scripts), async (drawn) => {
    const built = build(drawn);
    const rendered = await report(built.files, built.transaction).catch((thrown) => {
      const key = { 'too-wide': 'lineSize', 'page-size': 'pageSize' }[thrown.diagnostics?.[0].code];
      if (!(thrown instanceof FanfoldError && drawn.options[key])) throw thrown;
    });
    if (!rendered) return;
    laidOut++;
    const text = await rendered.text();
    expect(pagesOf(text)).toHaveLength(rendered.pages);
    await check({ ...drawn, ...built, text, pages: vi.mocked(standardPages).mock.results.at(-1).value });
  });
  await fc.assert(property, { seed: SEED, numRuns });
  expect(laidOut).toBeGreaterThan(0.7 * numRuns);
}

function spansOf(pages, index) {
  const { spans, count, text } = pages.draw(index);
  const decode = ({ from, to }) => new TextDecoder().decode(text.bytes.subarray(from, to));
  return spans.slice(0, count).map((span) => ({ ...span, text: decode(span) }));
}

const widthOf = (line) => line.length + (line.match(SCRIPTS.JP)?.length ?? 0);
const everyScript = Object.keys(SCRIPTS);

it('stripes every other record, also at the top of a page', async () => {
  await report('N\n1\n2\n3\n4\n5\n6\n', { options: { pageSize: 8 } });
  const pages = vi.mocked(standardPages).mock.results.at(-1).value;
  const striped = (spans) => spans.filter((_, i) => spans[i - 1]?.style === 'stripe').map(({ text }) => text);
  expect([0, 1].flatMap((index) => striped(spansOf(pages, index)))).toEqual(['2', '4', '6']);
});

describe('any report', () => {
  it('prints every record once, whole and in order, and the sum of them all', () =>
    forAll(everyScript, 60, ({ text, pages, sorted, texts, summary, functions }) => {
      const spans = Array.from({ length: pages.count }, (_, index) => spansOf(pages, index)).flat();
      const figures = (styles) =>
        spans.filter(({ style }) => styles.includes(style)).flatMap((span) => span.text.match(/-?[\d,]+\.\d\d$/) ?? []);
      if (functions.includes('SUM'))
        expect(figures(['total'])).toContain(amount(sorted.reduce((sum, { cents }) => sum + cents, 0)));
      if (summary) return expect(text).not.toMatch(/\b7000\d\d\b/);
      expect(text.match(/\b7000\d\d\b/g).map(Number)).toEqual(sorted.map(({ ID }) => ID));
      expect(figures(['plain', 'aside'])).toEqual(sorted.map(({ cents }) => amount(cents)));
      for (const field of texts)
        expect(text.match(SCRIPTS[field])?.join('') ?? '').toBe(
          sorted.map((each) => each[field].replace(/\s/g, '')).join(''),
        );
    }));

  it('keeps to its page and line size, with the headings and something to read on every page', () =>
    forAll(everyScript, 60, ({ text, pages, options: { pageSize, lineSize } }) => {
      const all = pagesOf(text);
      const headings = (page) => page.slice(page.indexOf(''), -bodyOf(page).length).join('\n');
      expect(headings(all[0])).toMatch(/ID|K1/);
      all.forEach((page, i) => {
        expect(page.length).toBeLessThanOrEqual(pageSize ?? pages.layout.paper.rows);
        expect(Math.max(...page.map(widthOf))).toBeLessThanOrEqual(lineSize ?? pages.layout.paper.columns);
        expect(page.join('\n')).toContain(`page ${i + 1} of ${all.length}`);
        // A title too long to repeat stands in full at the end, where no column needs its heading.
        if (headings(page)) expect(headings(page)).toBe(headings(all[0]));
        else expect(page.slice(page.indexOf('')).join('')).toMatch(/^[Stock andmre]+$/);
        expect(bodyOf(page).join('')).toMatch(/[^-= ]/);
      });
    }));

  it('has spans in reading order that stay on the grid and never overlap', () =>
    forAll(everyScript, 60, ({ pages }) => {
      for (let index = 0; index < pages.count; index++) {
        const spans = spansOf(pages, index).filter(({ style }) => !/shade|stripe/.test(style));
        const wrong = spans.filter(({ row, column, width, length, text }, i) => {
          const before = spans[i - 1] ?? { row: -1 };
          const follows = row > before.row || (row === before.row && column >= before.column + before.width);
          return !follows || length !== widthOf(text) || length > width || column + width > pages.layout.paper.columns;
        });
        expect(wrong).toEqual([]);
      }
    }));

  it('starts a page with a total only where the totals leave no room for a record', () =>
    forAll(everyScript, 60, ({ text, pages, summary }) => {
      if (summary) return;
      const bodies = pagesOf(text).map(bodyOf);
      const room = pages.layout.paper.rows - (pagesOf(text)[0].length - bodies[0].length);
      // Each stacked or text line of the record may be empty, and so lie between its last text and the totals.
      const { list, groupings, ending } = pages.parts;
      const lines = [...groupings.flatMap(({ footer }) => footer), ...ending];
      const tallest = lines.reduce(
        (sum, { items }) => sum + Math.max(1, ...items.map(({ cell }) => cell?.mostLines ?? 0)),
        list.length,
      );
      for (let index = 1; index < pages.count && tallest <= room; index++) {
        const top = pages.layout.paper.rows - room;
        expect(spansOf(pages, index).find(({ row, length }) => row >= top && length)?.style ?? '').not.toMatch(/total/);
      }
    }));

  it('has the same text on the same pages as a PDF, all of it on the paper', () =>
    forAll(['RU', 'GR'], 8, async ({ files, transaction, text }) => {
      const { pages } = await readPdf(await (await report(files, transaction, { format: 'pdf' })).bytes());
      expect(pages.map((page) => ink(page.text))).toEqual(text.split('\f').map(ink));
      for (const { texts, width, height } of pages)
        expect(
          texts.filter(({ left, right, y }) => left < 30 || right > width - 30 || y < 30 || y > height - 30),
        ).toEqual([]);
    }));
});
