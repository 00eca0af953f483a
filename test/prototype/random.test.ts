// To search further: PROTOTYPE_RUNS=300 PROTOTYPE_SEED=7 npx vitest run test/prototype/random
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { models, SIZES } from '../core/oracle/models.ts';
import { models as repeatingModels } from '../core/oracle/repeating/models.ts';
import { spelledOut as spelledOutRepeating } from '../core/oracle/repeating/spell.ts';
import { spelledOut } from '../core/oracle/spell.ts';
import { notebookText } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { compared, consumer } from './programs.ts';

const numRuns = Number(process.env.PROTOTYPE_RUNS ?? 10);
const seed = Number(process.env.PROTOTYPE_SEED ?? 1);
// A random statement may store a value that nothing reads.
const project = consumer(scratchFolders()(), { noUnusedLocals: false });

function caseOf({ files, transaction, data }, inputs) {
  return { text: notebookText(files, transaction), files: data, inputs };
}

test('the programs of random transactions compile, and agree with the engine', { timeout: 600_000 }, async () => {
  const plain = Object.values(SIZES).flatMap((size) => fc.sample(models(size), { seed, numRuns }));
  const repeating = fc.sample(repeatingModels(['N2.1', 'N12.2']), { seed, numRuns: 3 * numRuns });
  const { complaints, outcomes } = await compared(project, [
    ...plain.map((model) => caseOf(spelledOut(model), model.inputs)),
    ...repeating.map((model) => caseOf(spelledOutRepeating(model))),
  ]);
  expect(complaints).toBe('');
  for (const { program, engine, source } of outcomes) expect.soft(program, source).toEqual(engine);
  expect(outcomes.filter(({ engine }) => engine.figures?.count > 1).length).toBeGreaterThan(outcomes.length / 4);
});
