// What a command loads is much of its time.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fanfold } from '../../support/command.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { notebookOn, PRICES } from './prices.ts';

const folder = scratchFolders();
const WITNESS = `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`;

test("a text report loads no package beside the command, but for a user file the store's driver", async () => {
  const cwd = folder();
  const files = {
    'witness.cjs': WITNESS,
    'csv.yaml': notebookOn({ csv: PRICES }, { destination: { userFile: 'PRICES' } }),
    'user.yaml': notebookOn({ userFile: 'PRICES' }),
    'prices.csv': PRICES,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const env = { FANFOLD_HOME: cwd, NODE_OPTIONS: '--require ./witness.cjs' };
  const packagesOf = async (file) => {
    const { status, stderr } = await fanfold(['run', file], { cwd, env });
    return [status, ...new Set(stderr.match(/(?<=node_modules[\\/])[^\\/]+/g))];
  };
  expect(await packagesOf('prices.csv')).toEqual([0]);
  for (const file of ['csv.yaml', 'user.yaml'])
    expect(await packagesOf(file)).toEqual([0, 'better-sqlite3', 'bindings', 'file-uri-to-path']);
});
