import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { fromJSONSchema } from 'zod';
import { parseNotebook } from '../../server/index.ts';
import { CONSUMER } from '../install/consumer.js';
import { neededPackages } from '../install/needed-packages.js';
import { ROOT } from '../support/command.ts';
import { scratchFolders } from '../support/scratch.ts';
import { SALES, SMALL } from './notebooks.ts';

/** A program that has Arquero's own types too. */
const WITH_ARQUERO = `${CONSUMER}
import { type ColumnTable, table } from 'arquero';
export const own: ColumnTable = await result.toArquero();
export const joined = table({ A: [1] }).join(await result.toArquero());
export const given: CheckOptions = { files: { A: own } };
`;

const cwd = scratchFolders()({ 'consumer.mts': WITH_ARQUERO, 'plain.mts': CONSUMER });
mkdirSync(join(cwd, 'node_modules'));
symlinkSync(ROOT, join(cwd, 'node_modules/fanfold'), 'junction');
symlinkSync(join(ROOT, 'node_modules/arquero'), join(cwd, 'node_modules/arquero'), 'junction');
const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

test('the package exports exactly the documented names, and they make a PDF', () => {
  const program = `
    import * as fanfold from 'fanfold';
    const result = await fanfold.runTransaction(fanfold.parseNotebook(${JSON.stringify(SMALL)}));
    const pdf = await (await fanfold.renderResult(result, { format: 'pdf' })).text();
    console.log(pdf.slice(0, 5), ...Object.keys(fanfold));`;
  expect(node('--input-type=module', '-e', program)).toMatchObject({
    stderr: '',
    stdout: '%PDF- FanfoldError checkNotebook loadNotebook parseNotebook renderResult runTransaction\n',
  });
});

test('fanfold/prototype exports exactly the documented names', () => {
  const program = "console.log(...Object.keys(await import('fanfold/prototype')))";
  const page = readFileSync(join(ROOT, 'docs/prototypes.md'), 'utf8').split('## `fanfold/prototype`')[1];
  const cells = page.match(/^\| `[^|]+/gm).map((cell) => cell.split('the type')[0]);
  const documented = cells.flatMap((cell) => cell.match(/\w+/g));
  expect(node('--input-type=module', '-e', program).stdout.trim().split(' ')).toEqual(documented.sort());
});

test('a strict TypeScript program compiles against the built types', () => {
  const flags = '--noEmit --strict --skipLibCheck --noUncheckedIndexedAccess --module nodenext --target es2022';
  const compiled = node(join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags.split(' '), 'consumer.mts');
  expect(compiled).toMatchObject({ status: 0, stdout: '' });
});

test("the package's types lead only to libraries whose own are installed with it", () => {
  const flags = '--listFilesOnly --module nodenext --target es2022 plain.mts';
  const { stdout } = node(join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags.split(' '));
  const reached = new Set(stdout.match(/(?<=node_modules\/)(@[^/]+\/)?[^/]+(?=\/(?!.*node_modules))/g));
  const ofArrow = ['apache-arrow', 'flatbuffers', '@types/node', 'undici-types', 'buffer'];
  expect([...reached].filter((name) => !ofArrow.includes(name)).sort()).toEqual([
    '@uwdata/flechette',
    '@uwdata/wk-geojson',
    'arquero',
    'typescript',
    'yaml',
    'zod',
  ]);
});

test('the dependencies are exactly the packages that the library and the command load', () => {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(Object.keys(dependencies).sort()).toEqual(neededPackages(ROOT));
});

describe('the JSON Schema', () => {
  const schema = fromJSONSchema(createRequire(join(cwd, 'consumer.mts'))('fanfold/notebook.schema.json'));
  const issues = (text) => schema.safeParse(parse(text)).error?.issues ?? [];
  const samples = join(ROOT, 'datasets/demo/samples');

  test.each(readdirSync(samples).filter((name) => name.endsWith('.yaml')))('accepts the sample %s', (name) => {
    expect(issues(readFileSync(join(samples, name), 'utf8'))).toEqual([]);
  });

  test('accepts links, lookups, inline data and values that YAML reads as numbers', () => {
    const text = `
fanfold: 1
title: 2024
note: Any *Markdown*.
files:
  HEAD: head.csv
  ITEM: { path: item.csv, delimiter: ";", header: true, skip: 2 }
  TAX:
    csv: |
      KIND,SHARE
      low,0.07
    fields:
      - { name: SHARE, format: N1.4 }
transactions:
  - name: TAXED
    note: One line an item.
    file: HEAD
    link: { file: ITEM, from: ID, to: HEAD-ID }
    lookups:
      - { file: TAX, from: KIND, to: KIND, required: true }
    worksheet:
      - { field: CITY, seq: 1, sort: C1, breakOn: 2, heading: Town }
      - { field: DUE, define: N7.2, seq: 2A, mask: 999.90, functions: { 1: [SUM], grand: [SUM, AVG] } }
      - { field: FIRST, define: D, input: true, default: 2024-01-01 }
      - { field: CODE, define: A3, input: true, default: 007 }
    selection: DAY >= FIRST
    calculation: |
      ROUNDED DUE = ITEM.PRICE * SHARE
    logic: |
      IF DUE = 0 THEN REJECT
    level: summary
    options: { top: 10, paper: A4 }
`;
    expect(parseNotebook(text).transactions).toEqual(['TAXED']);
    expect(issues(text)).toEqual([]);
  });

  test.each([
    ['fanfold: 1', 'fanfold: 2'],
    ['fanfold: 1', ''],
    ['title:', 'titel:'],
    ['[SUM]', '[SUMM]'],
    ['input: true', 'input: perhaps'],
    ['    file: ORDERS\n', ''],
  ])('refuses, as Fanfold does, %j changed to %j', (right, wrong) => {
    expect(issues(SALES)).toEqual([]);
    expect(() => parseNotebook(SALES.replace(right, wrong))).toThrow();
    expect(issues(SALES.replace(right, wrong))).not.toEqual([]);
  });
});
