import { expect } from 'vitest';
import { API, STORE } from '../team.ts';

async function linked(desk, text) {
  desk.write('crm.json', text);
  const address = `${API}/libraries/sales/applications/crm`;
  await desk.run(`curl -X PUT -H 'If-None-Match: *' --json @crm.json ${address}`);
  const link = await desk.run(`curl --json '{"values": {"id": "A/7"}}' ${address}/link`);
  expect(JSON.parse(link).url).toMatch(/^https:\/\/crm\.example\/customers\/A%2F7\?by=/);
}

export default { before: `${STORE}\nfanfold admin groups add sellers`, blocks: { 'crm.example': linked } };
