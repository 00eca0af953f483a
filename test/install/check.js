// `npm run check:install`: installs the package in empty folders, in each way, and uses it. Name a way to try only that.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { npm } from './commands.js';
import { USES } from './uses.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Each gives what `npm install` is told. The tarball has the files as they are, and git has the last commit. */
const WAYS = {
  tarball(folder) {
    const [{ filename }] = JSON.parse(npm(ROOT, 'pack', '--json', '--pack-destination', folder));
    return join(folder, filename);
  },
  git: () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`,
};

async function passes(name, step) {
  try {
    await step();
    console.log(`ok      ${name}`);
    return true;
  } catch (thrown) {
    console.log(`FAILED  ${name}\n${thrown.stack}`);
    process.exitCode = 1;
    return false;
  }
}

const ways = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS);
if (!ways.every((way) => Object.hasOwn(WAYS, way))) throw new Error(`The ways are ${Object.keys(WAYS).join(' and ')}.`);
const parent = realpathSync(mkdtempSync(join(tmpdir(), 'fanfold-install-')));
console.log(`Node ${process.version} on ${process.platform}, in ${parent}`);
for (const way of ways) {
  const folder = join(parent, way);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  const install = () => npm(folder, 'install', '--no-audit', '--no-fund', WAYS[way](parent));
  if (!(await passes(`${way}: npm install`, install))) continue;
  for (const [name, use] of Object.entries(USES)) await passes(`${way}: ${name}`, () => use(folder));
}
if (!process.exitCode) rmSync(parent, { recursive: true, force: true, maxRetries: 5 });
