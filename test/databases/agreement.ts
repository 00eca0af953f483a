// Runs random selections on a table twice: with its conditions pushed down, and with the whole table read.
import fc from 'fast-check';
import { expect } from 'vitest';
import { FanfoldError, parseNotebook, planTransaction, runPlan } from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { render } from '../../layouts/index.ts';
import { notebookText, show } from '../support/run.ts';

const OPERANDS = {
  number: ['0', '1', '2', '-3', '0.1', '0.30', '2.5', '100', '9007199254740993', 'LEAST', 'EMPTY'],
  text: ["'a'", "'A'", "'a  '", "' a'", "'é'", "'it''s'", "'%'", "''", 'WORD', 'EMPTY'],
  date: ["D'2024-01-01'", "D'2024-01-02'", "D'2023-12-31'", 'SINCE', 'EMPTY'],
};
const INPUTS = [
  { field: 'LEAST', define: 'N3.1', input: true },
  { field: 'WORD', define: 'A', input: true, default: 'A ' },
  { field: 'SINCE', define: 'D', input: true, default: '2024-01-02' },
];

function transactions(kinds) {
  const comparison = fc.constantFrom(...Object.entries(kinds)).chain(([name, kind]) => {
    const operand = fc.constantFrom(...OPERANDS[kind]);
    const operator = fc.constantFrom('=', '=', 'NE', 'NE', '<', '<=', '>', '>=', kind === 'text' ? 'ST' : '=');
    return fc.oneof(
      { weight: 6, arbitrary: fc.tuple(operator, operand).map(([op, value]) => `${name} ${op} ${value}`) },
      fc
        .tuple(fc.constantFrom('=', 'NE'), operand, fc.constantFrom('THRU', 'OR='), operand)
        .map((parts) => `${name} ${parts.join(' ')}`),
      fc.constant('1 / id > 0.2'),
    );
  });
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 2 },
      comparison,
      tie('condition').map((inner) => `NOT (${inner})`),
      fc
        .tuple(tie('condition'), fc.constantFrom('AND', 'OR'), tie('condition'))
        .map(([a, op, b]) => `(${a}) ${op} (${b})`),
    ),
  }));
  return fc.record({
    selection: condition,
    shown: fc.subarray(Object.keys(kinds), { maxLength: 2 }),
    limit: fc.option(fc.nat(12), { nil: undefined, freq: 2 }),
    // It fails on a record, so that its number is compared too.
    calculation: fc.option(fc.constant('SMALL = id * 2'), { nil: undefined, freq: 2 }),
    least: fc.constantFrom('1', '2.5', ''),
  });
}

async function outcome(file, sources, { shown, limit, least, ...editors }, pushes) {
  const worksheet = [
    ...show('id', ...shown.filter((name) => name !== 'id')),
    ...INPUTS,
    { field: 'SMALL', define: 'N1' },
  ];
  const { document } = parseNotebook(
    notebookText({ F: file }, { ...editors, worksheet, options: { limit } }),
    'n',
  ).notebook;
  const catalog = createCatalog(document, sources);
  const open = async (name, spec) => {
    const data = await catalog.open(name, spec);
    return pushes ? data : { ...data, read: (names) => data.read(names) };
  };
  const inputs = { LEAST: least };
  const { plan, diagnostics } = await planTransaction(document, 0, { open }, undefined, inputs);
  // What the reader says of single values concerns only those that it fetched.
  const messages = (all) =>
    all.filter(({ code }) => !['not-finite', 'time-cut'].includes(code)).map(({ message }) => message);
  if (!plan) return { said: messages(diagnostics) };
  try {
    const result = await runPlan(plan, { environment: { host: 'PROGRAM', now: 0 }, inputs });
    const { body } = await render({ ...result, warnings: [] }, { format: 'json' });
    return { fetched: plan.primary.length, said: [await new Response(body).json(), messages(result.warnings)] };
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    return { fetched: plan.primary.length, said: messages(thrown.diagnostics) };
  }
}

/** `kinds` says of each column whether it is compared with a number, a text or a date. */
export async function expectAgreement(file, sources, kinds, numRuns) {
  let narrowed = 0;
  const agrees = async (transaction) => {
    const [pushed, whole] = [
      await outcome(file, sources, transaction, true),
      await outcome(file, sources, transaction, false),
    ];
    expect(pushed.said).toEqual(whole.said);
    if (pushed.fetched < whole.fetched && transaction.limit === undefined) narrowed++;
  };
  await fc.assert(fc.asyncProperty(transactions(kinds), agrees), { seed: 4, numRuns });
  expect(narrowed).toBeGreaterThan(numRuns / 10);
}
