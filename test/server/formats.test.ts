import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { FORMATS } from '../../layouts/index.ts';
import { loadNotebook, renderResult, runTransaction } from '../../server/index.ts';
import { fanfold, startServer } from '../support/command.ts';
import { notebookText, NOW } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { SALES, SALES_FILES, SMALL } from './notebooks.ts';
import { expectProblem, render } from './requests.ts';

const folderWith = scratchFolders();
const cwd = folderWith(SALES_FILES);
let server;

beforeAll(async () => void (server = await startServer(['--data', cwd])));
afterAll(() => server.stop());

test.each(['html', 'xlsx', 'jsonl', 'arrow', 'parquet'])(
  '%s has the same bytes from the command in any time zone, the server and the library',
  async (format) => {
    const { extension, mediaType } = FORMATS[format];
    const args = ['run', 'sales.fanfold.yaml', '--now', NOW, '-o', `out.${extension}`];
    expect(await fanfold(args, { cwd, env: { TZ: 'Pacific/Kiritimati' } })).toMatchObject({ status: 0, stderr: '' });
    const written = readFileSync(join(cwd, `out.${extension}`));
    const response = await render(server.url, SALES, `now=${NOW}`, { headers: { Accept: mediaType } });
    expect(response.headers.get('Content-Type')).toBe(mediaType);
    expect(response.headers.get('Content-Disposition')).toBe(`inline; filename="BY-REGION.${extension}"`);
    expect(written.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
    const result = await runTransaction(await loadNotebook(join(cwd, 'sales.fanfold.yaml')), { now: NOW });
    expect(written.equals(await (await renderResult(result, { format })).bytes())).toBe(true);
  },
);

test('the description of the API has every format', async () => {
  const { paths } = await (await fetch(`${server.url}/api/v1/openapi.json`)).json();
  const types = Object.values(FORMATS).map(({ mediaType }) => mediaType.split(';')[0]);
  expect(Object.keys(paths['/api/v1/render'].post.responses[200].content)).toEqual([...types, 'application/zip']);
});

test('a page is served with a policy that allows no script', async () => {
  const policy = (await render(server.url, SMALL, 'format=html')).headers.get('Content-Security-Policy');
  expect(policy).toMatch(/^default-src 'none'(?!.*script)/);
});

test("a run overrules the notebook's choices for CSV", async () => {
  const text = notebookText('A,B\n1,é\n', { options: { csv: { delimiter: 'tab', bom: true } } });
  const folder = folderWith({ 'n.fanfold.yaml': text });
  const run = (...flags) => fanfold(['run', 'n.fanfold.yaml', '--format', 'csv', ...flags], { cwd: folder });
  const post = async (query) => Buffer.from(await (await render(server.url, text, query)).arrayBuffer()).toString();
  expect([(await run()).stdout, await post('format=csv')]).toEqual(Array(2).fill('\ufeffA\tB\n1\té\n'));
  const overruled = [
    (await run('--delimiter', ';', '--no-bom')).stdout,
    await post('format=csv&delimiter=semicolon&bom=0'),
  ];
  expect(overruled).toEqual(Array(2).fill('A;B\n1;é\n'));
  for (const wrong of [
    ['--delimiter', '='],
    ['--bom', '--format', 'json'],
  ])
    expect(await run(...wrong)).toMatchObject({ status: 2, stdout: '' });
  for (const query of ['format=csv&delimiter=%3D', 'format=json&bom=true'])
    await expectProblem(await render(server.url, text, query), 400, 'bad-query');
});

test.each([
  ['a"\r\nSet-Cookie: x=1; ../b', 'inline; filename="a_Set-Cookie_x_1_b.csv"'],
  ['Göcek\u202e', `inline; filename="G_cek_.csv"; filename*=UTF-8''G%C3%B6cek_.csv`],
])('the name %j stays a name in the header', async (name, expected) => {
  const { headers } = await render(server.url, notebookText('A\n1\n', { name }), 'format=csv');
  expect([headers.get('Content-Disposition'), headers.get('Set-Cookie')]).toEqual([expected, null]);
});
