import { once } from 'node:events';
import {
  chmodSync,
  closeSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  watch,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fanfold, launch } from '../support/command.ts';
import { scratchFolders } from '../support/scratch.ts';
import { MISSPELT, ORDERS, SALES_FILES, WARNING, wide } from './notebooks.ts';

const scratch = scratchFolders();
const read = (...path) => readFileSync(join(...path), 'utf8');

test.concurrent.each([
  [['-o', 'out.PDF'], /^%PDF-[^]*%%EOF\n$/],
  [['-o', 'out.json'], /^\{/],
  [['-o', 'out.lst'], /page 1 of 1/i],
  [['-o', 'out.pdf', '--format', 'csv'], /^REGION,DAY/],
])('%j picks the format', async (flags, content) => {
  const cwd = scratch({ 'orders.csv': ORDERS });
  expect(await fanfold(['run', 'orders.csv', ...flags], { cwd })).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(read(cwd, flags[1])).toMatch(content);
  expect(readdirSync(cwd).sort()).toEqual(['orders.csv', flags[1]]);
});

test.concurrent.each([
  ['a fault', 1, ['misspelt.yaml', '-o', 'old.txt']],
  ['a warning under --strict', 1, ['warning.yaml', '--strict', '-o', 'old.txt']],
  ['a missing folder', 1, ['orders.csv', '-o', 'gone/new.txt']],
  ["the run's own data as the output", 2, ['sales.fanfold.yaml', '-o', 'orders.csv']],
])('%s leaves every file as it was', async (_, status, args) => {
  const files = { ...SALES_FILES, 'misspelt.yaml': MISSPELT, 'warning.yaml': WARNING, 'old.txt': 'old' };
  const cwd = scratch(files);
  expect((await fanfold(['run', ...args], { cwd })).status).toBe(status);
  expect(Object.fromEntries(readdirSync(cwd).map((name) => [name, read(cwd, name)]))).toEqual(files);
});

test.concurrent.each(['SIGINT', 'SIGTERM'])(
  '%s in the middle of writing leaves the old file and no draft',
  async (signal) => {
    const cwd = scratch({ 'wide.yaml': wide(20_000), 'old.csv': 'old' });
    const watcher = watch(cwd);
    const { child, ended } = launch(['run', 'wide.yaml', '-o', 'old.csv'], { cwd });
    await once(watcher, 'change');
    child.kill(signal);
    watcher.close();
    expect((await ended).signal).toBe(signal);
    expect([readdirSync(cwd).sort(), read(cwd, 'old.csv')]).toEqual([['old.csv', 'wide.yaml'], 'old']);
  },
);

test('a replaced file keeps its permissions, and a link to it stays a link', async () => {
  const cwd = scratch({ 'orders.csv': ORDERS, 'old.csv': 'old' });
  chmodSync(join(cwd, 'old.csv'), 0o662);
  symlinkSync('old.csv', join(cwd, 'link.csv'));
  await fanfold(['run', 'orders.csv', '-o', 'link.csv'], { cwd });
  expect(read(cwd, 'old.csv')).toBe(ORDERS);
  expect(statSync(join(cwd, 'old.csv')).mode & 0o777).toBe(0o662);
  expect(lstatSync(join(cwd, 'link.csv')).isSymbolicLink()).toBe(true);
});

async function redirected(args, flags) {
  const cwd = scratch({ ...SALES_FILES, log: 'earlier\n' });
  const descriptor = openSync(join(cwd, 'log'), flags);
  const ended = await fanfold(args, { cwd, stdio: ['ignore', descriptor, 'pipe'] });
  closeSync(descriptor);
  return { ...ended, log: read(cwd, 'log') };
}

test.concurrent.each(['-', '/dev/stdout'])('-o %s adds to standard output', async (path) => {
  expect((await redirected(['run', 'orders.csv', '--format', 'csv', '-o', path], 'a')).log).toBe(`earlier\n${ORDERS}`);
});

test.concurrent.each(['run', 'count', 'check', 'describe'])(
  '%s fails if standard output cannot be written',
  async (command) => {
    const { status, stderr } = await redirected([command, 'orders.csv'], 'r');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^fanfold: error unwritable-file: .*\n$/);
  },
);

test('a reader that closes the pipe ends the run quietly', async () => {
  const cwd = scratch({ 'wide.yaml': wide(20_000) });
  const { child, ended } = launch(['run', 'wide.yaml', '--format', 'csv'], { cwd });
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test("closed pipes do not change check's verdict", async () => {
  const cwd = scratch({ ...SALES_FILES, 'misspelt.yaml': MISSPELT });
  const verdict = async (last) => {
    const { child, ended } = launch(['check', 'sales.fanfold.yaml', last], { cwd });
    child.stdout.destroy();
    child.stderr.destroy();
    return (await ended).status;
  };
  expect(await Promise.all(['orders.csv', 'misspelt.yaml'].map(verdict))).toEqual([0, 1]);
});
