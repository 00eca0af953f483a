// The reader and the writer run from a copy of their recipe, whose imports lead into the source.
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { ROOT } from '../../support/command.ts';

function load(desk, text, folder) {
  const inSource = (_, path) => `from '${pathToFileURL(join(ROOT, posix.join(folder, path)))}'`;
  desk.write(`${folder}/recipe.ts`, text.replace(/from '(.*)'/g, inSource));
  return import(join(desk.folder, folder, 'recipe.ts'));
}

const PAIRS = 'city=Split berths=6\ncity=Kos\n';

const CITIES = '{ fanfold: 1, files: { F: { csv: "CITY,BERTHS\\n*Kos*,6" } }, transactions: [{ name: T, file: F }] }';

export default {
  blocks: {
    async 'export const openPairs'(desk, text) {
      const { openPairs } = await load(desk, text, 'datasets/pairs');
      const { table, fields } = await openPairs({ name: 'a.pairs', bytes: Buffer.from(PAIRS) }, {}).read(['berths']);
      expect([fields[0].format.type, table.numRows]).toEqual(['N', 2]);
    },
    async 'const entry'(desk, text) {
      const { entry } = await load(desk, `export ${text.replace(/ {2}reader.*/, '')}`, 'datasets');
      expect([entry.start.test(PAIRS), entry.start.test('city,berths')]).toEqual([true, false]);
    },
    async 'export function prepareMarkdown'(desk, text) {
      const { prepareMarkdown } = await load(desk, text, 'layouts/exports');
      // Loaded here, so that a run of another page does not wait for them.
      const { parseNotebook, planTransaction, runPlan } = await import('../../../core/index.ts');
      const { createCatalog } = await import('../../../datasets/index.ts');
      const { document } = parseNotebook(CITIES, 'cities').notebook;
      const { plan } = await planTransaction(document, 0, createCatalog(document, {}));
      const result = await runPlan(plan, { environment: { now: 0 } });
      const written = Buffer.concat([...prepareMarkdown(result, {}).chunks]).toString();
      expect(written).toBe('|CITY|BERTHS|\n|-|-|\n|\\*Kos\\*|6|\n');
    },
  },
};
