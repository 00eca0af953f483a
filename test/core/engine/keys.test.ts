// Sorting and matching on bytes and bits, each against the plain way.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Dictionary } from '../../../core/columns/dictionary.ts';
import { codesIn } from '../../../core/columns/text-index.ts';
import { doubles } from '../../../core/columns/vector.ts';
import { orderOf, ranksOf } from '../../../core/engine/ranks.ts';
import { CODE_POINT_ORDER, collation } from '../../../core/values/collation.ts';
import { json, rows, show } from '../../support/run.ts';

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const list = (item, maxLength) => fc.array(item, { maxLength, size: 'max' });
const textOf = (characters, most) => list(fc.constantFrom(...characters), most).map((all) => all.join(''));
const text = fc
  .tuple(
    fc.constantFrom('', '', 'INV-', 'a long shared start '),
    fc.oneof(textOf('aAb', 9), textOf('01', 14), textOf(ASCII, 3), textOf('achHzéßæ\u0301\ufffd😀 ', 4)),
  )
  .map((parts) => parts.join(''));
const texts = list(text, 500).map((all) => [...new Set(['', ...all])]);
const settings = { seed: 1, numRuns: 15 };

test.each(['en', 'en-GB', 'de', 'es', 'fr-CA', 'it', 'nl', 'pt-BR', 'cs', 'da', 'codepoint', 'ebcdic'])(
  'a dictionary is ranked as %s compares its texts',
  (name) => {
    const order = collation(name);
    const expectRanks = (all) => {
      const ranks = new Dictionary(new Dictionary(all).packed).ranks(order);
      const sorted = [];
      all.forEach((each, code) => (sorted[ranks[code]] = each));
      expect(sorted).toEqual(['', ...all.slice(1).sort(order.compare)]);
    };
    expectRanks(['', ...ASCII.slice(32, 127).flatMap((a) => ASCII.slice(32, 127).map((b) => a + b))]);
    fc.assert(fc.property(texts, expectRanks), settings);
  },
);

test('a dictionary keeps its ranks for a few collations, not for every tag that runs name', () => {
  const dictionary = new Dictionary(['', 'ä', 'z', 'B']);
  const ranksFor = (name) => dictionary.ranks(collation(name));
  const first = ranksFor('sv');
  ranksFor('de');
  expect(ranksFor('sv')).toBe(first);
  for (let i = 0; i < 10; i++) expect([...ranksFor(`de-x-${i}`)]).toEqual([0, 1, 3, 2]);
  expect(ranksFor('sv')).not.toBe(first);
  expect([...ranksFor('sv')]).toEqual([0, 3, 2, 1]);
});

test('the texts of one dictionary are found in another', () => {
  const property = fc.property(texts, texts, (ours, theirs) => {
    const expected = ours.map((each) => Math.max(0, theirs.indexOf(each)));
    expect([...codesIn(new Dictionary(ours), new Dictionary(theirs))]).toEqual(expected);
  });
  fc.assert(property, settings);
});

test('records are ordered by several keys of floats and integers, empty first and stably', () => {
  const columns = [
    fc.integer({ min: -2, max: 2 }),
    fc.integer({ min: 0, max: 3 }).map((n) => n * 1_400_000_000),
    fc.oneof(fc.constantFrom(0, -0, 1), fc.double({ noDefaultInfinity: true })),
    fc.maxSafeInteger(),
  ].map((values) => fc.oneof(values, values, fc.constant(NaN)));
  const property = fc.property(list(fc.tuple(...columns), 300), fc.shuffledSubarray([0, 1, 2, 3]), (records, keys) => {
    const ranks = keys.map((key) =>
      ranksOf(
        doubles(Float64Array.from(records, (record) => record[key])),
        { type: key === 2 ? 'F' : 'I', bytes: 8 },
        CODE_POINT_ORDER,
      ),
    );
    const at = (i, key) => (Number.isNaN(records[i][key]) ? -Infinity : records[i][key]);
    const compare = (a, b) =>
      keys.reduce((found, key) => found || +(at(a, key) > at(b, key)) - +(at(a, key) < at(b, key)), 0);
    expect([...orderOf(ranks, records.length)]).toEqual([...records.keys()].sort(compare));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('long and short groups of sorted records start where their keys change', async () => {
  const records = Array.from({ length: 600 }, (_, i) => [
    Math.floor(Math.log2(i + 1)) % 5,
    `t${Math.floor(Math.sqrt((i * 7) % 600))}`,
  ]);
  const worksheet = show({ field: 'A', sort: 'CD1' }, { field: 'B', sort: 'C2', functions: ['CNT'] });
  const { breaks } = await json(`A,B\n${records.join('\n')}\n`, { worksheet });
  const counts = breaks
    .filter(({ level }) => level === 2)
    .map(({ keys, values }) => [`${keys.A},${keys.B}`, Number(values.B.CNT)]);
  const all = records.map(String);
  expect(counts.sort()).toEqual(
    [...new Set(all)].map((key) => [key, all.filter((each) => each === key).length]).sort(),
  );
});

test.each([1, 999_999_999_989])('integer keys %i apart are joined as nested loops would', async (step) => {
  const key = fc.oneof(fc.integer({ min: -90, max: 90 }), fc.integer({ min: -2, max: 2 }), fc.constant(undefined));
  const keys = list(key, 250).map((all) => all.map((each) => (each === undefined ? '' : each * step)));
  const file = (all, names) => ({
    csv: `${names}\n${all.map((each, i) => `${each},${i}\n`).join('')}`,
    header: true,
    fields: names.map((name) => ({ name, format: 'N15' })),
  });
  const property = fc.asyncProperty(keys, keys, fc.boolean(), fc.boolean(), async (ours, theirs, many, required) => {
    const expected = ours.flatMap((own, i) => {
      const found = theirs.flatMap((other, row) => (own !== '' && own === other ? [row] : []));
      return (found.length ? found.slice(0, many ? undefined : 1) : required ? [] : ['']).map((row) => `${i},${row}`);
    });
    const found = await rows(
      { F: file(ours, ['K', 'I']), L: file(theirs, ['LK', 'ROW']) },
      { lookups: [{ file: 'L', from: 'K', to: 'LK', many, required }], worksheet: show('I', 'ROW') },
    );
    expect(found.map(String)).toEqual(expected);
  });
  await fc.assert(property, settings);
});
