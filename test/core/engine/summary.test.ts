// A summary is totalled in cells and never sorted, so it is compared with the detail report of the same records.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FanfoldError, parseNotebook, planTransaction, runPlan, tableOf } from '../../../core/index.ts';
import { createCatalog } from '../../../datasets/index.ts';
import { json, notebookText, show } from '../../support/run.ts';
import { models, SIZES } from '../oracle/models.ts';
import { spelledOut } from '../oracle/spell.ts';

async function outcome(files, transaction, inputs?) {
  try {
    const { count, breaks, warnings } = await json(files, transaction, { inputs });
    return { count, breaks, warnings };
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return thrown.diagnostics;
    throw thrown;
  }
}

async function expectSame(files, transaction, inputs?) {
  const detail = await outcome(files, { ...transaction, level: 'detail' }, inputs);
  expect(await outcome(files, { ...transaction, level: 'summary' }, inputs)).toEqual(detail);
  return detail;
}

/** Without subfields and assignments to file fields, the last steps share the loop of the totals. */
function plain(model) {
  const mentions = (part) => /"(YEAR|HEAD|LAST)"|\[\["[YS]"|\],\["[YS]"/.test(JSON.stringify(part) ?? '');
  const kept = (parts) => parts.filter((part) => !mentions([part]));
  const entries = (object) => Object.entries(object).filter(([name]) => !mentions(name));
  const functions = entries(model.functions).map(([name, all]) => [
    name,
    all.filter((each) => each !== 'OLD' || !(name in model.fields)),
  ]);
  return {
    ...model,
    top: undefined,
    fields: Object.fromEntries(entries(model.fields)),
    functions: { ID: ['CNT'], ...Object.fromEntries(functions) },
    selection: mentions(model.selection) ? undefined : model.selection,
    calculation: kept(model.calculation),
    logic: kept(model.logic),
    sorts: kept(model.sorts),
    lookups: model.lookups.map((lookup) => (lookup.from === 'HEAD' ? { ...lookup, from: 'G' } : lookup)),
  };
}

test.each(['small', 'near 2^53'])('random summaries equal their detail reports: numbers %s', async (size) => {
  const run = async (model) => {
    const { files, transaction } = spelledOut(model);
    await expectSame(files, transaction, model.inputs);
  };
  const property = fc.asyncProperty(models(SIZES[size]), (model) => run(model).then(() => run(plain(model))));
  const numRuns = Number(process.env.ORACLE_RUNS ?? 50);
  await fc.assert(property, { seed: Number(process.env.ORACLE_SEED ?? 1), numRuns, endOnFailure: true });
});

const lines = Array.from({ length: 900 }, (_, i) => [
  `é${i % 97}`,
  `t${i % 89}`,
  i % 7 ? ((i % 300) - 150) * 60_000_000_000_007 : '',
  (i % 450) * 4_000_037,
  i % 5 ? (i % 11) - 5 : '',
  i % 3 ? `${(i % 13) - 6}e-3` : '',
]);
const MANY = `A,B,FAR,WIDE,N,FLOAT\n${lines.join('\n')}\n`;
const ALL = ['CNT', 'NCNT', 'MIN', 'NMIN', 'MAX', 'OLD', 'SUM', 'TOT', 'AVG', 'NAVG'];

test.each([
  ['too many combinations for a table', ['A', 'B']],
  ['integers far apart', ['FAR']],
  ['more combinations than a double counts', ['WIDE', 'A', 'B', 'FAR']],
  ['a float', ['FLOAT', 'A']],
])('a summary by %s equals its detail report', async (_, keys) => {
  const breaks = keys.map((field, i) => ({ field, sort: `C${i % 2 ? 'D' : ''}${i + 1}` }));
  for (const legacy of [false, true]) {
    const worksheet = show(...breaks, { field: 'N', functions: ALL });
    expect((await expectSame(MANY, { worksheet, selection: 'WIDE > 0', options: { legacy } })).count).toBe(898);
  }
});

test('a summary has the funnel, the records and the origins of its detail report', async () => {
  const files = { F: MANY, L: 'LK,RATE\nt1,2\nt2,3\nt3,\nt40,5\n', M: 'MK,NAME\n-1,less\n0,none\n2,two\n' };
  const transaction = {
    link: { file: 'L', from: 'B', to: 'LK' },
    lookups: [{ file: 'M', from: 'N', to: 'MK' }],
    selection: 'WIDE > 50000000',
    calculation: 'SHARE = N / RATE',
    logic: 'IF N = 4 THEN REJECT',
    worksheet: show(
      { field: 'NAME', sort: 'C1' },
      { field: 'A', sort: 'SD2' },
      { field: 'SHARE', define: 'N3.2', functions: ['SUM'] },
    ),
  };
  const [summary, detail] = await Promise.all(
    ['summary', 'detail'].map(async (level) => {
      const { document } = parseNotebook(notebookText(files, { ...transaction, level }), 'test').notebook;
      const { plan } = await planTransaction(document, 0, createCatalog(document, {}));
      const result = await runPlan(plan, { environment: { now: 0 } });
      const { columns } = tableOf({ ...result, summary: false });
      const origins = result.origins(Int32Array.from({ length: result.count }, (_, i) => i));
      const { funnel, warnings } = result;
      return { funnel, warnings, origins, values: columns.map(({ vector }) => [...vector.values]) };
    }),
  );
  expect(summary).toEqual(detail);
  expect(new Set(summary.funnel.map(({ count }) => count)).size).toBe(4);
  expect(summary.warnings[0].message).toMatch(/division by zero .* of F \(with record 3 of L/);
});
