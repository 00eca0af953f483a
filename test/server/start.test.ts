// What a command loads, and whether it has to compile it, is much of its time.
import { cpSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fanfold, ROOT } from '../support/command.ts';
import { NOW } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { SALES_FILES } from './notebooks.ts';

const WITNESS = `const vm = require('node:vm');
const chunks = [];
vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    chunks.push({ file: options.filename, isCached: this.cachedDataRejected === false });
  }
};
const builtIns = () => process.moduleLoadList.map((each) => each.replace('NativeModule ', ''));
process.on('exit', () => require('node:fs').writeSync(2, JSON.stringify({ chunks, builtIns: builtIns() })));`;

const scratch = scratchFolders();
const cwd = scratch({ ...SALES_FILES, 'witness.cjs': WITNESS });
const RUN = ['run', 'sales.fanfold.yaml', '--now', NOW];

async function witnessed(args, command = undefined) {
  // Without TERM, a run that a busy machine slows down would open standard error for its progress.
  const env = { NODE_OPTIONS: '-r ./witness.cjs', TERM: 'dumb' };
  const { status, stdout, stderr } = await fanfold(args, { cwd, command, env });
  expect(status, stderr).toBe(0);
  return { stdout, ...JSON.parse(stderr) };
}

describe.concurrent('what a run loads', () => {
  /** A text that each part has, and no other. */
  const PARTS = {
    pdfkit: 'PDFKit',
    fflate: 'invalid zip data',
    arquero: 'Invalid column reference',
    "Arrow's files": 'Expected to read ',
    store: 'kysely_migration',
    server: 'Retry-After',
    check: '--remember writes to',
  };
  const partsIn = (files) => {
    const code = files.map((file) => readFileSync(file, 'utf8')).join();
    return Object.keys(PARTS).filter((name) => code.includes(PARTS[name]));
  };
  const partsOf = ({ chunks }) => partsIn(chunks.map(({ file }) => file));

  test('a text report needs none of the large parts, nor of the modules that Node is slow to load', async () => {
    const folder = join(ROOT, 'dist', 'bin');
    const all = readdirSync(folder).filter((name) => name.endsWith('.js'));
    expect(partsIn(all.map((name) => join(folder, name)))).toEqual(Object.keys(PARTS));
    const run = await witnessed([...RUN, '-o', 'sales.txt']);
    expect(partsOf(run)).toEqual([]);
    expect(run.builtIns).toContain('fs');
    for (const name of ['child_process', 'crypto', 'http', 'net', 'tty', 'zlib'])
      expect(run.builtIns).not.toContain(name);
  });

  test('a PDF adds what writes it', async () => {
    expect(partsOf(await witnessed([...RUN, '-o', 'sales.pdf']))).toEqual(['pdfkit', 'fflate']);
  });
});

describe.concurrent('compiled code', () => {
  const cached = ({ chunks }) => [...new Set(chunks.map(({ isCached }) => isCached))];

  /** The built command, as a release of Node finds it that has not run it before. */
  function installed() {
    const root = scratch();
    const filter = (path) => !path.endsWith('compiled');
    for (const path of ['dist/bin', 'package.json'])
      cpSync(join(ROOT, path), join(root, path), { recursive: true, filter });
    symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
    return { command: join(root, 'dist/bin/fanfold.js'), cache: join(root, 'dist/bin/compiled') };
  }

  test('comes with the build', async () => {
    expect(cached(await witnessed(RUN))).toEqual([true]);
  });

  test('is left by the first run, and passed over when it is damaged', async () => {
    const { command, cache } = installed();
    const first = await fanfold(RUN, { cwd, command, env: { NODE_OPTIONS: '' } });
    const second = await witnessed(RUN, command);
    expect([second.stdout, cached(second)]).toEqual([first.stdout, [true]]);
    const folder = join(cache, `${process.version}-${process.arch}`);
    for (const name of readdirSync(folder)) truncateSync(join(folder, name), 100);
    const third = await witnessed(RUN, command);
    expect([third.stdout, cached(third)]).toEqual([first.stdout, [false]]);
  });

  test('is done without where it cannot be written', async () => {
    const { command, cache } = installed();
    writeFileSync(cache, 'Not even an administrator can make a folder here.');
    const { status, stdout, stderr } = await fanfold(RUN, { cwd, command, env: { NODE_OPTIONS: '' } });
    expect([status, stdout, stderr]).toEqual([0, (await fanfold(RUN, { cwd })).stdout, '']);
  });
});
