import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fanfold, startServer } from '../support/command.ts';
import { scratchFolders } from '../support/scratch.ts';
import { expectProblem, form, render } from './requests.ts';

const folderWith = scratchFolders();
const JANUARY = 'Region,Total\nNorth,10.50\n';
const notebook = (entry) => `# Monthly
fanfold:   1
files:
  ORDERS:${entry}

# The report
transactions:
  - { name: SALES, file: ORDERS, worksheet: [{ field: Region, seq: 1 }, { field: Total, seq: 2 }] }
`;
const MEMORY = 'remembered: { Region: A5, Total: N2.2 }';
const SAVED = notebook(` { path: o.csv, ${MEMORY} }`);

describe('check --remember', () => {
  test('adds one key to each form of entry, and leaves every other character', async () => {
    const block = '\n    path: o.csv # kept';
    const json = (entry) =>
      `{"fanfold":1,"files":{"O":${entry}},"transactions":[{"name":"A","file":"O","selection":"Total > 0"}]}`;
    const cases = [
      [notebook(' o.csv # kept'), notebook(` { path: o.csv, ${MEMORY} } # kept`)],
      [notebook(' { path: o.csv }'), SAVED],
      [notebook(block), notebook(`${block}\n    ${MEMORY}`)],
      [notebook(block), notebook(`${block}\n    ${MEMORY}`)].map((text) => text.replaceAll('\n', '\r\n')),
      ['', `\n    ${MEMORY}`].map((more) => notebook(`${block}\n    fields:\n      - name: Region${more}`)),
      [
        notebook(`${block}\n    remembered:\n      Region: A5`),
        notebook(`${block}\n    remembered:\n      ${MEMORY.slice(12)}`),
      ],
      [json('"o.csv"'), json('{ "path": "o.csv", "remembered": { "Total": "N2.2" } }')],
    ];
    const names = cases.map((_, i) => `${i}.yaml`);
    const cwd = folderWith({ 'o.csv': JANUARY, ...Object.fromEntries(cases.map(([text], i) => [names[i], text])) });
    expect(await fanfold(['check', '--remember', ...names], { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(names.map((name) => readFileSync(join(cwd, name), 'utf8'))).toEqual(cases.map(([, text]) => text));
  });

  test('reports a retyped field as it accepts it, and writes nothing while one is missing', async () => {
    const cwd = folderWith({ 'o.csv': 'Region,Amount\n7,1.50\n', 'n.yaml': SAVED });
    const failed = await fanfold(['check', '--remember', 'n.yaml'], { cwd });
    expect(failed).toMatchObject({ status: 1, stdout: 'n.yaml: 1 error, 1 warning\n' });
    expect(failed.stderr).toContain(
      'error missing-field: ORDERS no longer has the field Total (N2.2). Stops the report. Used in the worksheet of SALES. It is probably Amount now.',
    );
    expect(readFileSync(join(cwd, 'n.yaml'), 'utf8')).toBe(SAVED);
    writeFileSync(join(cwd, 'o.csv'), 'Region,Total\n7,1.50\n');
    expect((await fanfold(['check', '--remember', 'n.yaml'], { cwd })).stdout).toBe(
      'n.yaml: 1 warning; formats remembered\n',
    );
    expect(readFileSync(join(cwd, 'n.yaml'), 'utf8')).toBe(SAVED.replace('A5', 'N1'));
  });
});

test('the server checks what it would render, and both tell the drift', async () => {
  const { url, stop } = await startServer();
  const withData = (csv) => form({ notebook: SAVED, 'file.ORDERS': [csv, 'o.csv'] });
  const check = (body, query = '') => fetch(`${url}/api/v1/check?${query}`, { method: 'POST', body });
  const checked = async (...request) => (await check(...request)).json();
  const [renamed, retyped] = ['Region,Amount\nNorth,1.50\n', 'Region,Total\n7,1.50\n'];
  try {
    expect(await checked(withData(JANUARY), 'format=pdf&input.X=1')).toEqual({ ok: true, diagnostics: [] });
    const { diagnostics } = await expectProblem(await render(url, withData(renamed)), 422, 'missing-field');
    expect(diagnostics).toMatchObject([{ drift: { field: 'Total', rename: 'Amount' } }]);
    expect(await checked(withData(renamed))).toEqual({ ok: false, diagnostics });
    const { warnings } = await (await render(url, withData(retyped), 'format=json')).json();
    expect(warnings).toMatchObject([{ code: 'retyped-field', drift: { was: 'A5', now: 'N1' } }]);
    expect([(await checked(withData(retyped))).ok, (await checked(withData(retyped), 'strict')).ok]).toEqual([
      true,
      false,
    ]);
    expect(await checked('fanfold: 9')).toMatchObject({ ok: false, diagnostics: [{ code: 'bad-value' }] });
    await expectProblem(await check(''), 400, 'bad-request');
    const { paths, components } = await (await fetch(`${url}/api/v1/openapi.json`)).json();
    expect(paths['/api/v1/check'].post.operationId).toBe('check');
    expect(Object.keys(components.schemas.Drift.properties)).toEqual(
      expect.arrayContaining(Object.keys(diagnostics[0].drift)),
    );
  } finally {
    await stop();
  }
});

describe('--set', () => {
  const cwd = folderWith({ 'd.csv': 'Day,N\n01/02/2026,1\n', 'n.yaml': SAVED });

  test('overrules detection in run, count and describe', async () => {
    expect((await fanfold(['run', 'd.csv', '--set', 'dates=dmy', '--format', 'csv'], { cwd })).stdout).toContain(
      '2026-02-01',
    );
    expect((await fanfold(['count', 'd.csv', '--set', 'header=false'], { cwd })).stdout).toBe('2\n');
    const fields = 'fields=[{ name: N, key: true, heading: Number, mask: ZZ9, description: How many }]';
    const { stdout } = await fanfold(['describe', 'd.csv', '--set', 'dates=mdy', '--set', fields], { cwd });
    expect(stdout).toMatch(/^Field +Format +Key +Heading +Mask +Empty +Values +Description$/m);
    expect(stdout).toMatch(/^Day +D +0 +2026-01-02/m);
    expect(stdout).toMatch(/^N +N1 +K +Number +ZZ9 +0 +1 to 1 +How many$/m);
  });

  test.each([
    ['d.csv', 'delimter=;', 'Did you mean delimiter?'],
    ['d.csv', 'skip=x', 'not a whole number'],
    ['d.csv', 'path=other.csv', 'path is not one'],
    ['n.yaml', 'skip=1', '--set is for a data file'],
  ])('refuses %s with %s', async (file, pair, said) => {
    expect(await fanfold(['run', file, '--set', pair], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(said),
    });
  });
});
