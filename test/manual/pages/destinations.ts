// The receivers of support/receivers.ts end with the current test, which among concurrent ones may be another.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { expectJson } from '../checks.ts';
import { STORE } from '../team.ts';

let posted;
const webhook = createServer(async (request, response) => ((posted = await textOf(request)), response.end()));
const { server: mail } = new SMTPServer({
  allowInsecureAuth: true,
  disableReverseLookup: true,
  disabledCommands: ['STARTTLS'],
  onAuth: ({ username }, _, done) => done(null, { user: username }),
});

async function delivered(desk, text) {
  desk.exported.FANFOLD_SECRET_HOOK = `whsec_${randomBytes(32).toString('base64')}`;
  const url = `http://127.0.0.1:${webhook.address().port}`;
  await desk.run(`
    fanfold admin users add clerk --administrator
    fanfold admin destinations add HOOK --kind webhook --url ${url} --secret-env FANFOLD_SECRET_HOOK
    fanfold jobs submit sales.fanfold.yaml --user clerk --format pdf --destination HOOK --wait --here --timeout 40`);
  expectJson(posted, text, ['timestamp', 'size']);
}

export default {
  async before(desk) {
    await desk.run(`${STORE}\nfanfold admin groups add sales`);
    for (const server of [mail, webhook]) await once(server.listen(0, '127.0.0.1'), 'listening');
    return () => [mail, webhook].forEach((server) => server.close());
  },
  typed: 'the password of reports\n',
  replace: { 'smtp.example.com': () => `127.0.0.1 --port ${mail.address().port} --security none` },
  within: `
fanfold: 1
files: { ORDERS: orders.csv }
transactions: [{ name: STATEMENTS, file: ORDERS, worksheet: [{ field: CUSTOMER, sort: C1 }, { field: ITEM, seq: 1 }] }]`,
  blocks: { 'document.ready': delivered },
};
