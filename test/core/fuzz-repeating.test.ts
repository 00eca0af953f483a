// To search further: FUZZ_RUNS=20000 FUZZ_SEED=7 npx vitest run test/core/fuzz
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FanfoldError } from '../../server/index.ts';
import { report, show } from '../support/run.ts';

const numRuns = Number(process.env.FUZZ_RUNS ?? 300);
const seed = Number(process.env.FUZZ_SEED ?? 1);

const RECORDS = [
  {
    K: 1,
    N: [1, null, 3],
    A: ['1', 'b'],
    F: [1e300],
    NONE: [],
    G: [
      { D: '2024-02-29', M: [5, 6], W: ['x'] },
      { D: null, M: [], W: [] },
    ],
  },
  { K: 2, N: [], A: [], F: [], NONE: [], G: [] },
  { K: null, N: [2], A: ['bb'], F: [-2.5e-7, 0], NONE: [], G: [{ D: '0001-01-01', M: [9e15], W: ['1', '😀'] }] },
];
const bytes = (records) => new TextEncoder().encode(JSON.stringify(records));
const DATA = {
  FILE: bytes(RECORDS),
  OTHER: bytes([
    { OK: 1, ON: [1, 2], OA: 'b' },
    { OK: 1, ON: [], OA: 'bb' },
  ]),
};
const USERS = [
  { field: 'U', define: 'N20.1' },
  { field: 'T', define: 'A9', carry: true },
  { field: 'ARR', define: 'N20', occurrences: 3, carry: true },
  { field: 'GRID', define: 'A3', occurrences: '2,2' },
  { field: 'PART', define: 'A1', of: 'W' },
  { field: 'YEAR', define: 'N4', of: 'D(1)' },
];

const pick = (...items) => fc.constantFrom(...items);
const maybe = (arbitrary, odds = 2) => fc.oneof({ weight: odds, arbitrary: pick(undefined) }, { weight: 1, arbitrary });
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? pick(part) : part))).map((all) => all.join(''));
const picked = (...names) =>
  joined(pick(...names), pick('', '', '', '', '(1)', '(2)', '(*)', '(1:2)', '(2:*)', '(1,*)'));
const number = fc.oneof(picked('N', 'M', 'F', 'ARR', 'ON', 'NONE'), pick('K', 'U', 'OK', 'YEAR'));
const text = fc.oneof(picked('A', 'W', 'GRID', 'PART', 'D'), pick('T', 'OA'));
const name = fc.oneof(number, text, picked('G'));
const assignment = fc.oneof(
  joined(
    number,
    ' = ',
    fc.oneof(
      number,
      pick('EMPTY'),
      joined(number, pick(' + ', ' * ', ' / '), number),
      joined(pick('PERCENT', 'SQRT'), '(', number, ')'),
    ),
  ),
  joined(text, ' = ', fc.oneof(text, joined(text, ' | ', name))),
);
const condition = fc.oneof(
  name,
  joined(number, pick(' = ', ' NE ', ' < '), number),
  joined(text, pick(" = 'b'", ' NE EMPTY', " ST '1'")),
);
const row = fc.record({
  field: name.filter((field) => !USERS.some((user) => user.field === field)),
  sort: maybe(pick('C1', 'SD2'), 4),
  occurrences: maybe(pick(1, '2:3', '1,1'), 6),
  direction: maybe(pick('across')),
  functions: maybe(fc.subarray(['CNT', 'MAX', 'NMIN', 'OLD'])),
});
const join = fc.record({
  file: pick('OTHER'),
  from: fc.oneof(pick('K', 'N', 'U', 'M', 'ARR', 'N(2)'), pick('A', 'PART')),
  to: pick('OK', 'ON', 'OK', 'OA'),
  prefix: maybe(pick(true)),
  positions: maybe(pick([1, 1]), 6),
});
const transactions = fc.record({
  joins: fc.oneof(
    join.map((link) => ({ link })),
    fc.tuple(join, fc.boolean()).map(([lookup, many]) => ({ lookups: [{ ...lookup, many }] })),
  ),
  rows: fc.array(row, { minLength: 1, maxLength: 2 }),
  shown: fc.subarray(USERS.map(({ field }) => field)),
  type: pick('list', 'list', 'vertical'),
  selection: maybe(condition, 4),
  calculation: maybe(assignment, 1),
  logic: maybe(joined('IF ', condition, ' THEN ', fc.oneof(assignment, pick('REJECT', 'STOP'))), 3),
  options: fc.record({
    sequence: maybe(pick('CFLASU', 'SFCLAU', 'LCFASU')),
    flatten: maybe(pick('before', 'after'), 1),
    outerLoop: fc.boolean(),
    legacy: maybe(pick(true)),
    occurrences: maybe(pick(1)),
  }),
});

test('random uses of repeating fields end in a report or a located diagnostic', async () => {
  let reports = 0;
  const ends = async ({ joins, rows, shown, ...rest }, format) => {
    const users = USERS.map((user, i) => ({ ...user, seq: shown.includes(user.field) ? 10 + i : undefined }));
    const transaction = { ...joins, ...rest, worksheet: [...show(...rows), ...users] };
    try {
      expect(await (await report({ FILE: {}, OTHER: {} }, transaction, { files: DATA, format })).text()).not.toMatch(
        /NaN|undefined|Infinity/,
      );
      reports++;
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      for (const { line } of thrown.diagnostics) expect(line).toBe(1);
      expect(JSON.stringify(thrown.diagnostics)).not.toMatch(/NaN|undefined|Infinity/);
    }
  };
  await fc.assert(fc.asyncProperty(transactions, pick('text', 'json', 'csv'), ends), { seed, numRuns });
  expect(reports / numRuns).toBeGreaterThan(0.1);
});
