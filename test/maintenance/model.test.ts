// Random transactions, against a model that takes one record at a time.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useStore } from '../support/team.ts';
import { deskOf } from './desk.ts';

const place = useStore();
const MOST = 99;

/** Each statement, and what it does to a record. `set` refuses a value that does not fit N2. */
const CALCULATIONS = {
  '': () => undefined,
  'A = A * 3': (record, set) => set('A', (record.A ?? 0) * 3),
  'A = (A + B) / 2': (record, set) => set('A', Math.trunc(((record.A ?? 0) + (record.B ?? 0)) / 2)),
  'B = A': (record, set) => set('B', record.A),
};
const LOGIC = {
  '': () => undefined,
  'IF A > 30 THEN REJECT': (record) => record.A > 30,
  'IF B > 20 THEN A = B + 60': (record, set) => void (record.B > 20 && set('A', record.B + 60)),
};
const SELECTIONS = { '': () => true, 'A > 10': ({ A }) => A > 10, 'K < 4': ({ K }) => K < 4 };

/** The records afterwards, or undefined if the order must be refused. */
function modelled(records, { maintenance, selection, calculation, logic, sequence, given, all }) {
  let isRefused = false;
  const atUpdate = (start) => {
    const record = { ...start };
    const set = (name, value) => (value > MOST ? (isRefused = true) : (record[name] = value));
    for (const stage of sequence.slice(0, sequence.indexOf('U'))) {
      if (stage === 'C') CALCULATIONS[calculation](record, set);
      if (stage === 'L' && LOGIC[logic](record, set)) return undefined;
    }
    return record;
  };
  const keys = [...(maintenance === 'add' ? records : []), ...(given ?? [])].map(({ K }) => K);
  if (new Set(keys).size < keys.length) return undefined;
  if (maintenance === 'add') {
    const added = given.map((values) => atUpdate({ A: null, B: null, ...values }));
    return isRefused || added.includes(undefined) ? undefined : [...records, ...added];
  }
  let found = 0;
  const after = records.flatMap((record) => {
    const own = given?.find(({ K }) => K === record.K);
    if (!SELECTIONS[selection](record) || (given && !own && !(all && maintenance !== 'delete'))) return record;
    const reached = atUpdate(maintenance === 'delete' ? record : { ...record, ...own });
    if (reached && own) found++;
    return reached && maintenance === 'delete' ? [] : (reached ?? record);
  });
  return isRefused || found < (given?.length ?? 0) ? undefined : after;
}

const value = fc.option(fc.integer({ min: 1, max: 45 }), { freq: 6 });
const values = fc.record({ K: fc.integer({ min: 0, max: 9 }), A: value, B: value }, { requiredKeys: ['K'] });
const step = fc.record({
  maintenance: fc.constantFrom('add', 'update-single', 'update-multiple', 'update-multiple', 'delete'),
  selection: fc.constantFrom(...Object.keys(SELECTIONS)),
  calculation: fc.constantFrom(...Object.keys(CALCULATIONS)),
  logic: fc.constantFrom(...Object.keys(LOGIC)),
  sequence: fc.constantFrom('FCLASU', 'FLCASU', 'FCULAS', 'SUFCLA'),
  given: fc.option(fc.array(values, { maxLength: 2 }), { nil: undefined, freq: 2 }),
  all: fc.boolean(),
});

test('each transaction leaves what the model leaves, or nothing is changed', async () => {
  const texts = (record) =>
    Object.fromEntries(Object.entries(record).map(([name, each]) => [name, String(each ?? '')]));
  const rowsOf = (records) => records.map(({ K, A, B }) => Object.values(texts({ K, A, B })));
  const seen = { refused: 0, changed: 0 };
  for (const steps of fc.sample(fc.array(step, { minLength: 12, maxLength: 12 }), { seed: 8, numRuns: 20 })) {
    let records = [0, 1, 2, 3, 4, 5, 6].map((K) => ({ K, A: K * 6 || null, B: 40 - K * 5 }));
    const desk = await deskOf(place, ['K N1 unique', 'A N2', 'B N2'], rowsOf(records));
    for (const drawn of steps) {
      const own = drawn.maintenance === 'add' ? { ...drawn, selection: '', given: drawn.given ?? [] } : drawn;
      const { sequence, given, all, ...transaction } = own;
      const order = { all, records: given?.map((each) => ({ values: texts(each) })) };
      const [expected, { outcome }] = [
        modelled(records, own),
        await desk.apply({ ...transaction, options: { sequence } }, order),
      ];
      seen.refused += Number(!expected);
      seen.changed += Number(String(rowsOf(expected ?? records)) !== String(rowsOf(records)));
      records = expected ?? records;
      expect([outcome, await desk.rows()], JSON.stringify(own)).toEqual([
        expected ? 'done' : 'problems',
        rowsOf(records),
      ]);
    }
  }
  expect(Math.min(seen.refused, seen.changed)).toBeGreaterThan(40);
});
