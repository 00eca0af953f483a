import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fanfold, startServer } from '../support/command.ts';
import { json, notebookText, NOW, show } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';
import { expectProblem, form, render } from './requests.ts';

const CSV = 'No.,PRICE\na,1.50\nb,2.00\n';
const TRANSACTION = { worksheet: show('No.', { field: 'PRICE', functions: ['SUM'] }) };
const NOTEBOOK = notebookText(CSV, TRANSACTION);
const path = join(scratchFolders()({ 'n.yaml': NOTEBOOK }), 'n.yaml');

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

test('the library, the command line, the query and the form make the same changes', async () => {
  const changes = [
    { record: 2, field: 'PRICE', value: 12.5 },
    { record: 1, field: 'No.', value: 'x=ÿ' },
  ];
  const expected = await json(CSV, TRANSACTION, { changes });
  expect(expected).toMatchObject({
    changed: { records: 2, values: 2 },
    records: [{ 'No.': 'x=ÿ' }, { PRICE: '12.50' }],
    breaks: [{ values: { PRICE: { SUM: '14.00' } } }],
  });
  const flags = ['--change', '2.PRICE=12.5', '--change', '1.No.=x=ÿ', '--format', 'json', '--now', NOW];
  expect(JSON.parse((await fanfold(['run', path, ...flags])).stdout)).toEqual(expected);
  const query = 'format=json&change.2.PRICE=12.5';
  expect(await (await render(server.url, NOTEBOOK, `${query}&change.1.No.=x%3D%C3%BF`)).json()).toEqual(expected);
  const parts = form({ notebook: NOTEBOOK, 'change.1.No.': 'x=ÿ' });
  expect(await (await render(server.url, parts, query)).json()).toEqual(expected);
});

test.each(['PRICE', '0.PRICE', 'x.PRICE', '1.'])('the key %s is a wrong call', async (key) => {
  expect((await fanfold(['run', path, '--change', `${key}=1`])).status).toBe(2);
  await expectProblem(await render(server.url, NOTEBOOK, `change.${key}=1`), 400, 'bad-query');
  await expectProblem(
    await render(server.url, form({ notebook: NOTEBOOK, [`change.${key}`]: '1' })),
    400,
    'bad-request',
  );
});

test('a record that the report lacks is a fault of the run, and a wrong shape a TypeError', async () => {
  await expectProblem(await render(server.url, NOTEBOOK, 'change.3.PRICE=1'), 422, 'bad-change');
  for (const changes of [{}, [{ record: 0, field: 'PRICE', value: 1 }], [{ record: 1, field: 'PRICE' }]])
    await expect(json(CSV, TRANSACTION, { changes })).rejects.toThrow(TypeError);
});
