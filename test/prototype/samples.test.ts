import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseDocument } from 'yaml';
import { ROOT } from '../support/command.ts';
import { scratchFolders } from '../support/scratch.ts';
import { compared, consumer } from './programs.ts';

const [directory, exits] = ['samples', 'exits'].map((name) => join(ROOT, 'datasets/demo', name));

const cases = readdirSync(directory)
  .filter((name) => name.endsWith('.fanfold.yaml'))
  .flatMap((name) => {
    const notebook = parseDocument(readFileSync(join(directory, name), 'utf8'), { schema: 'failsafe' });
    // A program has the standard layout, no chart and one report, so it is compared with the engine without them.
    for (const transaction of notebook.get('transactions').items)
      for (const key of ['layout', 'chart', 'burst', 'destination']) transaction.delete(key);
    const lists = notebook.toJS().transactions.filter(({ tabular, letter }) => !tabular && !letter);
    return lists.map(({ name: transaction }) => ({ name, text: String(notebook), directory, exits, transaction }));
  });

const project = consumer(scratchFolders()());
let found;
beforeAll(async () => void (found = await compared(project, cases)), 300_000);

test('the programs of all samples pass a strict compiler', () => {
  expect(cases.length).toBeGreaterThan(12);
  expect(found.complaints).toBe('');
});

test.each(cases.map(({ name, transaction }, n) => [name, transaction, n]))(
  'the program of %s, %s, has the figures and the pages of the engine',
  (_, __, n) => {
    const { program, engine } = found.outcomes[n];
    expect(engine.figures.count).toBeGreaterThan(0);
    expect(program).toEqual(engine);
  },
);
