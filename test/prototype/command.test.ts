// A programmer's way: generate, compile, run on other data, change the program.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { fanfold, startServer } from '../support/command.ts';
import { NOW } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { compile, consumer, node } from './programs.ts';

const NOTEBOOK = `fanfold: 1
files: { ORDERS: orders.csv }
transactions:
  - name: TABLE
    file: ORDERS
    tabular: { across: CODE }
  - name: TAXED
    file: ORDERS
    worksheet:
      - { field: CODE, seq: 1 }
      - { field: NET, seq: 2, functions: [SUM] }
      - { field: TAX, define: N3.2, seq: 3 }
      - { field: RATE, define: N2, input: true }
    calculation: |
      ROUNDED TAX = NET * RATE / 100
`;
const cwd = consumer(
  scratchFolders()({
    'reports/taxed.fanfold.yaml': NOTEBOOK,
    'reports/orders.csv': 'CODE,NET\nA1,10.5\nB2,3.1\n',
    'later.csv': 'NET,CODE\n1000.125,12\n',
    'huge.csv': 'CODE,NET\nA,1\nB,99999\n',
    'wrong.csv': 'CODE,NET\nA,much\n',
  }),
);
const generate = (...args) => fanfold(['generate', 'reports/taxed.fanfold.yaml', ...args], { cwd });
const taxed = (...args) => node(cwd, 'out/taxed.js', '--now', NOW, ...args);

beforeAll(async () => {
  expect(await generate('-o', 'taxed.ts')).toMatchObject({ status: 0, stderr: '' });
  expect(compile(cwd, '--outDir', 'out')).toBe('');
});

test('a program prints what the command does, without the notebook', async () => {
  const { stdout } = await fanfold(['run', 'reports/taxed.fanfold.yaml', '--now', NOW, '--input', 'rate=19'], { cwd });
  expect(stdout).toContain('13.6');
  expect(taxed('--input', 'rate=19')).toMatchObject({ status: 0, stdout, stderr: '' });
  expect(readFileSync(join(cwd, 'taxed.ts'), 'utf8')).not.toContain('.yaml');
});

test('later data may have more digits and decimals, and a code stays text', () => {
  const { stdout } = taxed('--input', 'RATE=10', '--file', 'ORDERS=later.csv', '--format', 'json');
  expect(JSON.parse(stdout).records).toEqual([{ CODE: '12', NET: '1000.125', TAX: '100.01' }]);
});

test.each([
  [['--input', 'RAET=1'], 1, /no input RAET\. Did you mean RATE\?/],
  [['--input', 'RATE=10', '--file', 'ORDERS=huge.csv'], 1, /In record 2 of ORDERS, TAX would be 9999\.90/],
  [['--input', 'RATE=10', '--file', 'ORDERS=wrong.csv'], 1, /wrong\.csv:2.*"much"/],
  [['--input', 'RATE=10', '-o', 'reports/orders.csv'], 2, /one of the files that this run reads/],
])('a program refuses %j', (args, status, said) => {
  expect(taxed(...args)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(said) });
});

test('a program that was changed is replaced only by force', async () => {
  expect((await generate('-o', 'own.mts')).status).toBe(0);
  expect((await generate('-o', 'own.mts')).status).toBe(0);
  appendFileSync(join(cwd, 'own.mts'), '// Mine.\n');
  expect(await generate('-o', 'own.mts')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(readFileSync(join(cwd, 'own.mts'), 'utf8')).toContain('Mine');
  expect((await generate('-o', 'own.mts', '--force')).status).toBe(0);
});

test('a tabular report is refused at its place', async () => {
  const stderr = expect.stringMatching(/taxed\.fanfold\.yaml:6:\d+: error not-available: TABLE is a tabular report/);
  expect(await generate('-t', 'TABLE')).toMatchObject({ status: 1, stdout: '', stderr });
});

test('a field prints its values with an edit mask', () => {
  const program = `import { field } from 'fanfold/prototype';
    const net = field('NET', 'N5.2');
    console.log(net.print(net.round('1234.565'), 'ZZ,ZZ9.99'));`;
  writeFileSync(join(cwd, 'mask.js'), program);
  expect(node(cwd, 'mask.js').stdout).toBe(' 1,234.57\n');
});

test('the server writes a program that names none of its own folders', async () => {
  const { url, stop } = await startServer(['--data', 'reports'], { cwd });
  try {
    const reply = await fetch(`${url.replace(/\/$/, '')}/api/v1/generate`, { method: 'POST', body: NOTEBOOK });
    expect(reply.headers.get('Content-Disposition')).toBe('attachment; filename="taxed.ts"');
    const program = await reply.text();
    expect(program).toContain('TAX.round(order.net.times(rate).dividedBy(100))');
    expect(program).not.toContain(cwd);
  } finally {
    await stop();
  }
});
