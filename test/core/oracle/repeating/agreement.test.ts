// To search further: ORACLE_RUNS=5000 ORACLE_SEED=7 npx vitest run test/core/oracle
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagnosticsOf, json } from '../../../support/run.ts';
import { models } from './models.ts';
import { expected, Overflow } from './oracle.ts';
import { spelledOut } from './spell.ts';

const numRuns = Number(process.env.ORACLE_RUNS ?? 200);
const seed = Number(process.env.ORACLE_SEED ?? 1);

function run(model) {
  const { files, transaction, data } = spelledOut(model);
  return json(files, transaction, { files: data });
}

/** Compares the engine with the oracle, and says which outcomes the case reached. */
async function compare(model) {
  let wanted;
  try {
    wanted = expected(model);
  } catch (thrown) {
    if (!(thrown instanceof Overflow)) throw thrown;
    expect((await diagnosticsOf(() => run(model)))[0].code).toBe('overflow');
    return {};
  }
  const { records, breaks } = await run(model);
  expect(records).toEqual(wanted.records);
  expect(breaks.at(-1).values).toEqual(wanted.totals);
  const [some, before] = [records.length > 1, (a, b) => model.sequence.indexOf(a) < model.sequence.indexOf(b)];
  return {
    records: some,
    flattened: model.flatten && records.length > model.primary.length,
    calculatedKey: model.lookup.from === 'KEY' && records.some(({ MX, KEY }) => Number(MX) && Number(KEY)),
    matchesInLoop: some && model.lookup.many && before('C', 'F') && !model.sort,
    afterSort: some && model.sort && before('S', 'C'),
  };
}

// The least share of the cases that must reach each outcome, so that the generators stay worth running.
const SHARES = { records: 0.35, flattened: 0.1, calculatedKey: 0.005, matchesInLoop: 0.03, afterSort: 0.05 };

test.each([
  ['small', ['N2.1', 'N12.2']],
  ['near 2^53', ['N15', 'N37.1']],
])('repeating fields and sequences agree with the oracle: numbers %s', async (_, formats) => {
  const outcomes = [];
  const property = fc.asyncProperty(models(formats), async (model) => void outcomes.push(await compare(model)));
  await fc.assert(property, { seed, numRuns, endOnFailure: true });
  for (const [name, share] of Object.entries(SHARES))
    expect.soft(outcomes.filter((each) => each[name]).length / numRuns, name).toBeGreaterThanOrEqual(share);
});
