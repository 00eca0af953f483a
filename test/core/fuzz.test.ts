// To search further: FUZZ_RUNS=20000 FUZZ_SEED=7 npx vitest run test/core/fuzz
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FanfoldError } from '../../server/index.ts';
import { json, show } from '../support/run.ts';

const numRuns = Number(process.env.FUZZ_RUNS ?? 120);
const seed = Number(process.env.FUZZ_SEED ?? 1);

const FORMATS = { N: 'N5.2', BIG: 'P38', I: 'I2', B: 'B2', BITS: 'B6', F: 'F8', A: 'A4', D: 'D', T: 'T' };
const csv = `${Object.keys(FORMATS)},NONE\n-1.5,${'9'.repeat(38)},3,65535,C1,2.5e3,12,2024-02-29,2024-02-29 10:00,\n,,,,,,x,,,\n1,1,1,1,1,1,,,,\n0,0,0,0,0,0,😀,0001-01-01,23:59:59.9,\n`;
const FILES = { FILE: { csv, fields: Object.entries(FORMATS).map(([name, format]) => ({ name, format })) } };
const NAMES = [...Object.keys(FORMATS), 'NONE'];
const CONSTANTS = [
  '0',
  '2',
  '0.5',
  '1E300',
  "''",
  "'12'",
  "H'C1'",
  "D'2024-01-31'",
  "T'10:00'",
  'EMPTY',
  '*DATX',
  '*USER',
];
const FUNCTIONS = 'ABS ATN EXP FRAC INT LOG SGN SQRT VAL PERCENT -'.split(' ');
const COMPARATORS = ['=', 'NE', '<', '>=', 'ST', '= SCAN', '= MASK', '= 1 THRU', '= EMPTY OR='];
const WORDS = 'IF THEN ELSE AND OR NOT ACCEPT REJECT STOP ROUNDED ALL ( ) + * / | . : \' " /* \n'.split(' ');

const pick = (items) => fc.constantFrom(...items);
const spaced = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(' '));

function value(depth) {
  const leaf = fc.oneof(pick(NAMES), pick(NAMES), pick(CONSTANTS));
  if (!depth) return leaf;
  const inner = value(depth - 1);
  return fc.oneof(leaf, spaced(inner, pick([...'++--*/|']), inner), spaced(pick(FUNCTIONS), '(', inner, ')'));
}

const condition = spaced(value(2), pick(COMPARATORS), value(1));
const assignment = spaced(pick(['', 'ROUNDED']), pick(NAMES), '=', value(3));
const soup = fc
  .array(
    fc.oneof(pick([...WORDS, ...COMPARATORS, ...FUNCTIONS]), value(0), fc.string({ unit: 'binary', maxLength: 2 })),
  )
  .map((all) => all.join(' '));
const mask = fc
  .array(pick([..."99ZZXH+-SN.,*^'()😀 RT", 'DD', 'YYYY', 'L(9)', 'WW', 'HH', 'AP', '(3)']), { minLength: 1 })
  .map((all) => all.join(''));
const row = fc.record(
  {
    field: pick(NAMES),
    sort: pick(['C1', 'CD1']),
    breakOn: pick([1, 3, 50, 'week', 'day']),
    functions: fc.subarray(['SUM', 'NAVG', 'NMIN', 'MAX', 'OLD']),
  },
  { requiredKeys: ['field', 'sort'] },
);
const subfield = fc.record({
  field: fc.constant('PART'),
  define: pick(Object.values(FORMATS)),
  of: pick(NAMES),
  offset: fc.nat(9),
});

test.each([
  [
    'statements',
    fc.oneof(
      fc.record({ selection: condition }),
      fc.record({ calculation: assignment }),
      fc.record({ logic: spaced('IF', condition, 'THEN', fc.oneof(assignment, pick(['STOP', 'ACCEPT']))) }),
    ),
  ],
  [
    'words in any order',
    fc.tuple(pick(['selection', 'calculation', 'logic']), soup).map((entry) => Object.fromEntries([entry])),
  ],
  ['masks', fc.record({ field: pick(NAMES), mask }).map((each) => ({ worksheet: show(each) }))],
  ['breaks and subfields', fc.oneof(row, subfield).map((each) => ({ worksheet: show(each) }))],
])('random %s end in a result or a located diagnostic', async (_, transactions) => {
  const endings = new Set();
  const ends = async (transaction) => {
    const ending = await json(FILES, transaction, { formatted: true }).catch((thrown) => {
      if (thrown instanceof FanfoldError) return thrown;
      throw thrown;
    });
    endings.add(ending instanceof FanfoldError);
    for (const { line } of ending.diagnostics ?? []) expect(line).toBe(1);
    expect(JSON.stringify(ending.diagnostics ?? ending)).not.toMatch(/NaN|undefined|Infinity/);
  };
  await fc.assert(fc.asyncProperty(transactions, ends), { seed, numRuns });
  expect(endings.size).toBe(2);
});
