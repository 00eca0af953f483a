// Whatever is asked of a vertical list, a table or occurrences across, the pages keep their size and lose nothing.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FanfoldError } from '../../server/index.ts';
import { displayWidth } from '../../layouts/index.ts';
import { report } from '../support/run.ts';
import { pagesOf } from './read-back.ts';

const some = (keys) => fc.record(keys, { requiredKeys: [] });
const options = some({ lineSize: fc.integer({ min: 20, max: 130 }), pageSize: fc.integer({ min: 5, max: 40 }) });
const heading = fc.constantFrom('', 'x', 'A heading of several rather long words', 'Two\nlines', '東京の名前');

/** The text, or nothing if the report is refused for one of these reasons. */
async function textOf(records, transaction, refusals) {
  try {
    const text = await (
      await report({ F: {} }, transaction, { files: { F: Buffer.from(JSON.stringify(records)) } })
    ).text();
    const { lineSize = Infinity, pageSize = Infinity } = transaction.options;
    for (const page of pagesOf(text)) {
      expect(page.length).toBeLessThanOrEqual(pageSize);
      expect(Math.max(...page.map(displayWidth))).toBeLessThanOrEqual(lineSize);
    }
    return text;
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    expect(refusals).toContain(thrown.diagnostics.find(({ severity }) => severity === 'error').code);
    return undefined;
  }
}

test('every occurrence prints once, down or across, in a list or a vertical list', async () => {
  const few = (item) => fc.array(item, { maxLength: 3 });
  const shape = fc.record({ k: fc.constantFrom('a', 'b'), m: few(fc.constant(0)), g: few(few(fc.constant(0))) });
  const row = some({ direction: fc.constantFrom('across', 'down'), heading, functions: fc.constant(['CNT', 'NCNT']) });
  const places = fc.constantFrom([1, 2, 3], ['1A', '1B', 2], [1, '2A', '2B'], ['T1', 1, 'T2']);
  const type = fc.constantFrom('list', 'vertical');
  let printed = 0;
  const property = fc.asyncProperty(
    fc.array(shape, { maxLength: 5 }),
    fc.tuple(row, row, row),
    places,
    type,
    options,
    async (shapes, rows, seqs, type, options) => {
      let last = 700;
      const next = () => ++last;
      const records = [{ k: 'a', m: [0], g: [[0]] }, ...shapes].map(({ k, m, g }) => ({
        k,
        m: m.map(next),
        g: g.map((inner) => ({ p: next(), q: inner.map(next) })),
      }));
      const worksheet = [
        { field: 'k', sort: 'C1' },
        ...['m', 'p', 'q'].map((field, i) => ({ field, seq: seqs[i], ...rows[i] })),
      ];
      const text = await textOf(records, { type, worksheet, options }, ['too-wide', 'page-size']);
      if (!text) return;
      printed++;
      expect(
        text
          .match(/\b[78]\d\d\b/g)
          .map(Number)
          .sort(),
      ).toEqual(Array.from({ length: last - 700 }, (_, i) => 701 + i));
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 200 });
  expect(printed).toBeGreaterThan(40);
});

test('a table takes any kind of field in any place', async () => {
  const maybe = (...values) => fc.constantFrom(...values, null);
  const record = fc.record({
    text: maybe('a', '東京', 'A long text that has to wrap on a narrow page', 'two\nlines'),
    day: maybe('2024-01-31', '0001-01-01', '9999-12-31'),
    time: maybe('2024-01-31 12:00:00', '2023-05-01 00:00:01'),
    exact: maybe(0, -12.5, 99_999.25),
    float: maybe(1e-7, -2.5e21, 3),
    none: maybe(),
    key: fc.constant('k'),
  });
  const fields = ['text', 'day', 'time', 'exact', 'float', 'none'];
  const field = fc.constantFrom(...fields);
  const grouping = fc.constantFrom({}, {}, { chars: 2 }, { increment: 7 }, { breakOn: 'week' }, { descending: true });
  const axis = fc.tuple(field, grouping).map(([field, own]) => ({ field, ...own }));
  const keys = some({
    control: fc.array(axis, { maxLength: 3 }),
    analyze: field,
    functions: fc.subarray(['CNT', 'SUM', 'TOT', 'AVG', 'MIN', 'OLD'], { maxLength: 2 }),
    ranges: fc.constant([['*', '*']]),
  });
  let printed = 0;
  const property = fc.asyncProperty(
    fc.array(record, { minLength: 1, maxLength: 6 }),
    axis,
    keys,
    heading,
    options,
    async (records, across, keys, heading, options) => {
      const transaction = {
        tabular: { across, ...keys },
        worksheet: fields.map((field) => ({ field, heading })),
        options,
      };
      const text = await textOf(records, transaction, [
        'too-wide',
        'page-size',
        'type-mismatch',
        'bad-value',
        'missing-key',
      ]);
      if (!text) return;
      printed++;
      expect(text).not.toMatch(/NaN|undefined|Infinity/);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 200 });
  expect(printed).toBeGreaterThan(40);
});
