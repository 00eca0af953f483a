import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { loadNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { expectGolden } from '../support/golden.ts';
import { NOW } from '../support/run.ts';

const EXTENSION = '.fanfold.yaml';
const folder = (path) => fileURLToPath(new URL(path, import.meta.url));
const namesIn = (path, ending) =>
  readdirSync(path)
    .filter((file) => file.endsWith(ending) && !file.includes('.changed.'))
    .map((file) => file.slice(0, -ending.length))
    .sort();

describe.each([
  ['sample', folder('../../datasets/demo/samples'), folder('samples')],
  ['edge case', folder('edge-cases'), folder('edge-cases')],
])('the %s', (_, notebooks, reports) => {
  it.each(namesIn(notebooks, EXTENSION))('%s prints its golden report, with no warning', async (name) => {
    const notebook = await loadNotebook(join(notebooks, name + EXTENSION));
    const report = await renderResult(
      await runTransaction(notebook, { now: NOW, exits: folder('../../datasets/demo/exits') }),
    );
    expectGolden(await report.text(), join(reports, name));
    expect(report.warnings).toEqual([]);
  });

  it('notebooks and golden reports pair up', () => {
    expect(namesIn(reports, '.txt')).toEqual(namesIn(notebooks, EXTENSION));
  });
});
