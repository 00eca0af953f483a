import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fanfold, ROOT } from '../support/command.ts';
import { notebookText, NOW, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { grandTotal, MISSPELT, ORDERS, SALES_FILES, WARNING } from './notebooks.ts';

const scratch = scratchFolders();
const cwd = scratch({
  ...SALES_FILES,
  'misspelt.fanfold.yaml': MISSPELT,
  'warning.fanfold.yaml': WARNING,
  'other/march.csv': 'REGION,DAY,QTY,PRICE\nSouth,2024-03-01,3,0.10\n',
});
const call = (line, options = {}) => fanfold(line.split(' ').filter(Boolean), { cwd, ...options });
const json = async (line, options = {}) => JSON.parse((await call(`${line} --format json`, options)).stdout);

describe.concurrent('run', () => {
  test('prints the last transaction as text', async () => {
    const { status, stdout, stderr } = await call('run sales.fanfold.yaml --home store');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/Sales[^]*Åland[^]*North[^]*Zealand[^]*1,041\.60/);
  });

  test('-t picks a transaction', async () => {
    expect(await json('run sales.fanfold.yaml -t everything')).toMatchObject({ transaction: 'EVERYTHING', count: 4 });
  });

  test('--input overrules a default', async () => {
    expect(grandTotal(await json('run sales.fanfold.yaml --input SINCE=2023-01-01'))).toBe('1041.80');
  });

  test("a notebook's paths start at its folder, and --file's at the current one", async () => {
    const inOther = { cwd: join(cwd, 'other') };
    expect(grandTotal(await json('run ../sales.fanfold.yaml', inOther))).toBe('1041.60');
    expect(grandTotal(await json('run ../sales.fanfold.yaml --file ORDERS=march.csv', inOther))).toBe('0.30');
  });

  test('--formatted gives a data format the printed text', async () => {
    expect((await call('run sales.fanfold.yaml --format csv --formatted')).stdout).toContain('"1,000.10"');
  });

  test.each([
    ['orders.csv', ORDERS],
    ['---.csv', ORDERS],
    ['notes.csv', 'ID,NOTE\n1,fanfold: paper\n'],
  ])('lists the data file %s', async (name, content) => {
    expect((await call(`run ./${name} --format csv`, { cwd: scratch({ [name]: content }) })).stdout).toBe(content);
  });

  test('separates text pages by form feeds', async () => {
    const { stdout } = await call('run long.csv', { cwd: scratch({ 'long.csv': `A\n${'1\n'.repeat(200)}` }) });
    const pages = stdout.split('\f');
    expect(pages.length).toBeGreaterThan(1);
    pages.forEach((page, i) => expect(page.toLowerCase()).toContain(`page ${i + 1} of ${pages.length}`));
  });

  test.each(['text', 'pdf'])('with --now, %s is the same in any time zone and locale', async (format) => {
    const [first, second] = await Promise.all(
      [
        { TZ: 'Pacific/Kiritimati', LANG: 'sv_SE.UTF-8', LC_ALL: 'sv_SE.UTF-8' },
        { TZ: 'America/St_Johns', LANG: 'tr_TR.UTF-8', LC_ALL: 'tr_TR.UTF-8' },
      ].map((env) => call(`run sales.fanfold.yaml --format ${format} --now ${NOW}`, { env })),
    );
    expect([first.status, first.bytes.length > 100]).toEqual([0, true]);
    expect(second.bytes.equals(first.bytes)).toBe(true);
  });

  test('--now sets the clock that a report reads', async () => {
    const folder = scratch({ 'clock.yaml': notebookText('A\n1\n', { worksheet: show('*TIMX') }) });
    expect((await call(`run clock.yaml --format csv --now ${NOW}`, { cwd: folder })).stdout).toContain(NOW);
  });
});

describe.concurrent('faults', () => {
  test('a diagnostic has its place, a suggestion, the line and a caret', async () => {
    const { status, stdout, stderr } = await call('run misspelt.fanfold.yaml');
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr.split('\n')).toEqual([
      expect.stringMatching(/^misspelt\.fanfold\.yaml:16:30: error unknown-field: .*Did you mean PRICE\?$/),
      '      calculation: NET = QTY * PRISE',
      '                               ^^^^^',
      '',
    ]);
  });

  test.each([
    ['run sale.fanfold.yaml', 1, /unreadable-file: .*Did you mean sales\.fanfold\.yaml/],
    ['run other', 1, /unreadable-file: .*folder/],
    ['run sales.fanfold.yaml -t BY-REGON', 1, /unknown-transaction: .*BY-REGION/],
    ['run sales.fanfold.yaml --input SINCE=soon', 1, /bad-input: .*SINCE/],
    ['run sales.fanfold.yaml --file ORDER=orders.csv', 1, /unknown-file: .*ORDERS/],
    ['run warning.fanfold.yaml --strict', 1, /warning division-by-zero/],
    ['', 2, /Usage: fanfold/],
    ['rnu orders.csv', 2, /Did you mean run/],
    ['run orders.csv --strikt', 2, /Did you mean --strict/],
    ['run orders.csv --format pfd', 2, /Did you mean pdf/],
    ['run orders.csv --input SINCE', 2, /NAME=VALUE/],
    ['run orders.csv --input A=1 --input A=2', 2, /twice/],
    ['run orders.csv --now 12:00', 2, /ISO time/],
    ['describe sales.fanfold.yaml', 2, /is a notebook/],
    ['serve --port 65536', 2, /0 to 65535/],
    ['serve --port 0 --data orders.csv', 2, /must name a folder/],
    ['serve --port 0 --proxies 1', 2, /needs --team/],
  ])('fanfold %s ends with %i', async (line, expected, message) => {
    const { status, stdout, stderr } = await call(line);
    expect([status, stdout]).toEqual([expected, '']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('a warning goes to standard error, and the report is still written', async () => {
    const { status, stdout, stderr } = await call('run warning.fanfold.yaml --format csv');
    expect([status, stdout]).toEqual([0, 'B\n0\n']);
    expect(stderr).toMatch(/^warning\.fanfold\.yaml:1:\d+: warning division-by-zero: /);
  });
});

describe.concurrent('the other commands', () => {
  test('check does not run, so it passes a notebook that would warn', async () => {
    expect(await call('check --strict warning.fanfold.yaml')).toMatchObject({ status: 0, stderr: '' });
  });

  test('check reports on every transaction of every notebook', async () => {
    const twice = MISSPELT.replace('    file: ORDERS\n', '    file: ORDERS\n    selection: QTI > 1\n');
    const folder = scratch({ ...SALES_FILES, 'twice.yaml': twice });
    const { status, stdout, stderr } = await call('check twice.yaml gone.yaml sales.fanfold.yaml', { cwd: folder });
    expect([status, stdout]).toEqual([1, 'twice.yaml: 2 errors\ngone.yaml: 1 error\nsales.fanfold.yaml: ok\n']);
    expect(stderr).toMatch(/twice\.yaml:8:16: [^]*twice\.yaml:17:30: /);
  });

  test('count prints what the selection finds', async () => {
    expect(await call('count sales.fanfold.yaml --input SINCE=2024-02-01')).toMatchObject({ status: 0, stdout: '2\n' });
  });

  test('describe shows the fields, their formats and what was detected', async () => {
    const folder = scratch({ 'a.csv': 'ZIP;AMOUNT\n00501;1.50\n10001;\n' });
    const { stdout } = await call('describe a.csv', { cwd: folder });
    expect(stdout).toMatch(/^a\.csv: 2 records, 2 fields\n.*delimiter: ";"[^]*ZIP +A5 +0 [^]*AMOUNT +N1\.2 +1 /);
    expect(await json('describe a.csv', { cwd: folder })).toMatchObject({
      count: 2,
      detected: { delimiter: ';' },
      fields: [{ format: 'A5' }, { format: 'N1.2', empty: 1 }],
    });
  });

  test.each(['', 'run', 'check', 'count', 'describe', 'serve'])('fanfold %s --help has examples', async (name) => {
    const { status, stdout } = await call(`${name} --help`);
    expect(status).toBe(0);
    expect(stdout).toContain(`Examples:\n  fanfold ${name}`);
  });

  test("--version is the package's", async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect((await call('--version')).stdout).toBe(`${version}\n`);
  });
});
