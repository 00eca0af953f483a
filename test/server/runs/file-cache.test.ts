import { readFileSync, renameSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { createCatalog } from '../../../datasets/index.ts';
import { FileCache } from '../../../server/runs/file-cache.ts';
import { startServer } from '../../support/command.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { expectProblem, render } from '../requests.ts';

const scratch = scratchFolders();
const numbers = (count) => `N\n${Array.from({ length: count }, (_, i) => `${100_000 + i}\n`).join('')}`;

describe("a thread's cache", () => {
  afterEach(() => vi.useRealTimers());
  const aMinuteLater = () => vi.useFakeTimers({ now: Date.now() + 60_000, toFake: ['Date'] });

  /** Gives a function that reads a file's column N as a run does, and the folder. */
  function cacheOf(files, limit = 2 ** 20) {
    const [cache, folder] = [Object.assign(new FileCache(), { limit }), scratch(files)];
    const column = async (path, keys = {}) => {
      const catalog = createCatalog({ files: {} }, { readPath: cache.pathsWithin(folder) });
      const { table } = await (await catalog.open('F', { path, ...keys })).read(['N']);
      cache.trim();
      return table.batches[0].data.children[0].values;
    };
    return { column, folder };
  }

  test('decodes a column once for the same keys, even if the file is written again unchanged', async () => {
    const { column, folder } = cacheOf({ 'a.csv': 'N\n1\n2\n' });
    const first = await column('a.csv');
    writeFileSync(join(folder, 'a.csv'), 'N\n1\n2\n');
    expect((await column('a.csv')).buffer).toBe(first.buffer);
    expect([
      ...(await column('a.csv', { fields: [{ name: 'N', format: { type: 'N', digits: 1, decimals: 1 } }] })),
    ]).toEqual([10, 20]);
  });

  test.each([
    ['just written', () => undefined],
    ['long settled', aMinuteLater],
  ])('notices a change of a file that is %s, with its size and its time kept', async (_, wait) => {
    const { column, folder } = cacheOf({ 'a.csv': 'N\n1\n' });
    const path = join(folder, 'a.csv');
    utimesSync(path, 1e9, 1e9);
    await new Promise((resolve) => setTimeout(resolve, 30));
    wait();
    await column('a.csv');
    writeFileSync(path, 'N\n2\n');
    utimesSync(path, 1e9, 1e9);
    expect([...(await column('a.csv'))]).toEqual([2]);
  });

  test('drops the least recently used to stay within its limit', async () => {
    const { column } = cacheOf({ a: numbers(25_000), b: numbers(25_000), c: numbers(25_000) });
    const [a, b] = [await column('a'), await column('b')];
    await column('a');
    await column('c');
    expect((await column('a')).buffer).toBe(a.buffer);
    expect((await column('b')).buffer).not.toBe(b.buffer);
  });

  test.each([
    ['its columns', numbers(100_000)],
    ['what it unpacks to', gzipSync(`N,T\n${`1,${'x'.repeat(2000)}\n`.repeat(1000)}`)],
  ])('counts %s against the limit, and keeps the smaller files', async (_, large) => {
    const { column } = cacheOf({ large, small: numbers(10) });
    const [small, first] = [await column('small'), await column('large')];
    expect((await column('large')).buffer).not.toBe(first.buffer);
    expect((await column('small')).buffer).toBe(small.buffer);
  });
});

describe('a server', () => {
  const ODD = 'K,N,D\na,1,2024-01-01\nb,x\n\nc,3,2024-13-01\n';
  const data = scratch({ 'odd.csv': ODD, 'a.csv': 'N\n1\n', 'gone.csv': 'N\n1\n' });
  const notebook = (file, transaction = '') =>
    `fanfold: 1\nfiles: { F: ${file} }\ntransactions: [{ name: T, file: F, ${transaction} }]`;
  let keeping, plain;
  beforeAll(async () => {
    const serve = (...flags) => startServer(['--data', data, '--workers', '1', ...flags]);
    [keeping, plain] = await Promise.all([serve(), serve('--cache', '0')]);
  });
  afterAll(() => Promise.all([keeping.stop(), plain.stop()]));
  const csv = async (body) => (await render(keeping.url, body, 'format=csv')).text();

  test('answers as one without a cache does, whatever it ran before', async () => {
    const strictly = '{ path: odd.csv, fields: [{ name: N, format: N3 }] }';
    const notebooks = [
      ...['K', 'N', 'D'].map((field) => notebook('odd.csv', `worksheet: [{ field: ${field}, seq: 1, sort: S1 }]`)),
      notebook('odd.csv', `calculation: "K = 'z'"`),
      notebook(strictly),
      notebook(strictly, 'worksheet: [{ field: K, seq: 1 }]'),
      notebook('./odd.csv'),
      notebook('odd.csv'),
    ];
    for (const body of [...notebooks, ...notebooks.toReversed()]) {
      const answer = async ({ url }) => (await render(url, body, 'format=json')).json();
      expect(await answer(keeping)).toEqual(await answer(plain));
    }
  });

  test('reads a file that has been replaced', async () => {
    expect(await csv(notebook('a.csv'))).toMatch(/^N\r?\n1\r?\n$/);
    writeFileSync(join(data, 'next'), 'N\n2\n');
    renameSync(join(data, 'next'), join(data, 'a.csv'));
    expect(await csv(notebook('a.csv'))).toMatch(/^N\r?\n2\r?\n$/);
  });

  test('refuses a file that it has read, once that is gone or leads out of the folder', async () => {
    const [path, body] = [join(data, 'gone.csv'), notebook('gone.csv')];
    expect(await csv(body)).toContain('1');
    const outside = join(scratch({ same: readFileSync(path) }), 'same');
    rmSync(path);
    await expectProblem(await render(keeping.url, body), 422, 'forbidden-path');
    symlinkSync(outside, path);
    await expectProblem(await render(keeping.url, body), 422, 'forbidden-path');
  });

  test("sees what an SQLite file's log has gained", async () => {
    const database = new Database(join(data, 'live.sqlite'));
    database.pragma('journal_mode = wal');
    database.exec('create table T (N integer); insert into T values (1)');
    const body = notebook('{ path: live.sqlite, table: T }');
    await csv(body);
    database.exec('insert into T values (2)');
    expect(await csv(body)).toMatch(/^N\r?\n1\r?\n2\r?\n$/);
    database.close();
  });
});
