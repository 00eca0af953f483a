import { afterAll, expect, test } from 'vitest';
import { startServer } from '../support/command.ts';
import { notebookText } from '../support/run.ts';

const COPYBOOK = `       01 ITEM.
          05 CODE PIC X(3).
          05 AMOUNT PIC 9(3)V99.
`;
const server = await startServer();
afterAll(() => server.stop());

function post(file, parts) {
  const body = new FormData();
  for (const [name, text] of Object.entries({ notebook: notebookText({ ITEMS: file }), ...parts }))
    body.set(name, new Blob([text]), name);
  return fetch(`${server.url}/api/v1/render?format=csv`, { method: 'POST', body });
}

test('a copybook is uploaded beside its data', async () => {
  const reply = await post(
    { path: 'items.dat', copybook: 'items.cob' },
    { 'file.ITEMS': 'AB 01234\nC  00051\n', 'file.ITEMS.copybook': COPYBOOK },
  );
  expect(await reply.text()).toBe('CODE,AMOUNT\nAB,12.34\nC,0.51\n');
});

test('inline data takes a layout too', async () => {
  const reply = await post({ csv: 'AB 01234\n', copybook: 'items.cob' }, { 'file.ITEMS.copybook': COPYBOOK });
  expect(await reply.text()).toBe('CODE,AMOUNT\nAB,12.34\n');
});

test('a layout that the notebook does not name is refused', async () => {
  const reply = await post({ csv: 'A\n1\n' }, { 'file.ITEMS.copybook': COPYBOOK });
  expect([reply.status, (await reply.json()).diagnostics[0].code]).toEqual([422, 'unknown-file']);
});
