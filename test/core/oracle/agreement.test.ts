// To search further: ORACLE_RUNS=5000 ORACLE_SEED=7 npx vitest run test/core/oracle
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagnosticsOf, json } from '../../support/run.ts';
import { models, SIZES } from './models.ts';
import { expected } from './oracle.ts';
import { spelledOut } from './spell.ts';

const numRuns = Number(process.env.ORACLE_RUNS ?? 100);
const seed = Number(process.env.ORACLE_SEED ?? 1);

function withoutPartialKeys(breaks, { sorts }) {
  const whole = ([name]) => !sorts.some(({ field, breakOn }) => field === name && breakOn);
  return breaks.map((each) => ({ ...each, keys: Object.fromEntries(Object.entries(each.keys).filter(whole)) }));
}

/** Compares the engine with the oracle, and says which outcomes the case reached. */
async function compare(model) {
  const { files, transaction } = spelledOut(model);
  const run = () => json(files, transaction, { inputs: model.inputs });
  const { overflow, count, records, breaks, zeroDivisors, cut, stopped } = expected(model);
  if (overflow) {
    const [{ code, message }] = await diagnosticsOf(run);
    expect(code).toBe('overflow');
    expect(message).toContain(`In record ${overflow.record} of F`);
    expect(message).toContain(`${overflow.field} would be ${overflow.value},`);
    return { overflow };
  }
  const result = await run();
  expect(result.count).toBe(count);
  expect(result.records).toEqual(records);
  expect(withoutPartialKeys(result.breaks, model)).toEqual(breaks);
  const warned = (code) => result.warnings.filter((each) => each.code === code).map(({ message }) => message);
  const counting = new RegExp(`in ${zeroDivisors.length} record.* record ${zeroDivisors[0]} of F`);
  expect(warned('division-by-zero')).toEqual(zeroDivisors.length ? [expect.stringMatching(counting)] : []);
  expect(warned('text-cut').length > 0).toBe(cut);
  return {
    records: count > 1,
    linked: count > 1 && model.link,
    lookedUp: records.some(({ MK }) => MK),
    nestedBreaks: new Set(breaks.map(({ level }) => level)).size > 2,
    calculated: records.some(({ U, V }) => Number(U) || Number(V)),
    percent: records.some(({ SHARE }) => Number(SHARE)),
    zeroDivisor: zeroDivisors.length,
    stopped,
  };
}

// The least share of the cases that must reach each outcome, so that the generators stay worth running.
const SHARES = {
  records: 0.35,
  linked: 0.1,
  lookedUp: 0.05,
  nestedBreaks: 0.05,
  calculated: 0.15,
  percent: 0.03,
  zeroDivisor: 0.05,
  stopped: 0.01,
  overflow: 0.01,
};

test.each(Object.keys(SIZES))('random transactions agree with the oracle: numbers %s', async (size) => {
  const outcomes = [];
  const property = fc.asyncProperty(models(SIZES[size]), async (model) => void outcomes.push(await compare(model)));
  await fc.assert(property, { seed, numRuns, endOnFailure: true });
  for (const [name, share] of Object.entries(SHARES))
    expect.soft(outcomes.filter((each) => each[name]).length / numRuns, name).toBeGreaterThanOrEqual(share);
});
