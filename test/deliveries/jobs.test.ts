// Destinations through a server: who may do what, and a burst from its notebook to each recipient.
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, expect, test, vi } from 'vitest';
import { timestamp } from '../../server/store/store.ts';
import { fanfold } from '../support/command.ts';
import { smtpReply, startMailServer, startPrinter, startWebhookReceiver } from '../support/receivers.ts';
import { ok, onBothStores, useTeam } from '../support/team.ts';

const AREAS = ['east', 'north', 'south'];
const RECORDS = [1, 2].flatMap((n) =>
  AREAS.map((area, i) => [area, `${area}@example.com`, `${area}-item-${n}`, (i + 1) * 1000 + n]),
);

function notebook(destination, { records = RECORDS, burst = { per: 'AREA', to: 'EMAIL' }, file } = {}) {
  const csv = [['AREA', 'EMAIL', 'ITEM', 'AMOUNT'], ...records]
    .map((record) => record.map((value) => `"${value}"`).join())
    .join('\n');
  const worksheet = [
    { field: 'AREA', seq: 1, sort: 'C1' },
    { field: 'ITEM', seq: 2 },
    { field: 'AMOUNT', seq: 3, functions: ['SUM'] },
  ];
  return {
    fanfold: 1,
    files: { SALES: file ?? { csv } },
    transactions: [{ name: 'STATEMENT', file: 'SALES', worksheet, ...(burst && { burst }), destination }],
  };
}

/** The areas whose name, and all the amounts and totals, that a document holds. */
function contentsOf(bytes) {
  const text = Buffer.from(bytes).toString();
  return [
    AREAS.filter((area) => text.includes(area)),
    [
      ...new Set(
        text
          .replace(/^.*Page.*$/gim, '')
          .replaceAll(',', '')
          .match(/(?<![\d-])\d{4,}(?![\d-])/g),
      ),
    ],
  ];
}
const own = (i) => [[AREAS[i]], [(i + 1) * 1000 + 1, (i + 1) * 1000 + 2, (i + 1) * 2000 + 3].map(String)];
const OWN = AREAS.map((_, i) => own(i));

onBothStores((engine) => {
  const team = useTeam({ engine, args: ['--job-backoff', '0.1', '--log-level', 'debug'] });
  let admin, owner, reader;
  beforeAll(async () => {
    await team.addUser('admin', { administrator: true });
    await team.addUser('owner', { groups: ['sales'] });
    await team.addUser('reader');
    [admin, owner, reader] = [await team.as('admin'), await team.as('owner'), await team.as('reader')];
  });

  const define = (name, settings) =>
    ok(admin.put(`destination-definitions/${name}`, { groups: ['sales'], ...settings }));
  const ended = (id, client = owner) =>
    vi.waitFor(async () => {
      const job = await ok(client.get(`jobs/${id}`));
      expect(['done', 'failed']).toContain(job.status);
      return job;
    }, 50_000);
  const run = async (body, query = '', client = owner) =>
    ended((await ok(client.post(`jobs?${query}`, body))).id, client);
  const expectDone = ({ status, diagnostics }) => expect([status, diagnostics]).toEqual(['done', []]);

  test('each recipient of a burst is mailed their own records once, through refusals and retries', async () => {
    const replies = {
      'north@example.com': [smtpReply(451, 'Later')],
      'south@example.com': [smtpReply(550, 'Unknown')],
    };
    const server = await startMailServer({ refuse: (address) => replies[address]?.shift() });
    await define('MAIL', server.settings);
    const job = await run(notebook({ name: 'mail', subject: 'For {AREA}' }));
    expect(job).toMatchObject({ status: 'failed', attempts: 2, diagnostics: [{ code: 'undelivered' }] });
    expect(await ok(owner.get(`jobs/${job.id}/deliveries?status=failed`))).toMatchObject({
      total: 1,
      deliveries: [
        {
          document: 3,
          destination: 'MAIL',
          recipient: 'south@example.com',
          attempts: 1,
          detail: expect.stringContaining('550'),
        },
      ],
    });
    expect((await reader.get(`jobs/${job.id}/deliveries`)).status).toBe(404);
    await ok(owner.post(`jobs/${job.id}/retry`));
    expectDone(await ended(job.id));
    expect(
      server.mails.map(({ recipients, subject, attachments }) => [
        recipients,
        subject,
        attachments.map(({ content }) => contentsOf(content)),
      ]),
    ).toEqual(AREAS.map((area, i) => [[`${area}@example.com`], `For ${area}`, [own(i)]]));
    expect(await ok(admin.get('metrics'))).toContain('fanfold_deliveries_total{kind="mail",outcome="sent"} 3\n');
    const { stdout } = await fanfold(['jobs', 'deliveries', job.id, '--user', 'owner', ...team.flags]);
    expect(stdout).toMatch(/^3 .* south@example\.com +sent +2 +The mail server answered 250/m);
  });

  test('a document reaches the inboxes that it names, and only their users can read, mark and delete it', async () => {
    expectDone(
      await run(
        notebook({ name: 'INBOX', to: ['READER', 'owner'], subject: 'All', fileName: 'März' }, { burst: null }),
        'format=html',
      ),
    );
    const { documents, unread } = await ok(reader.get('inbox'));
    expect([unread, documents]).toMatchObject([
      1,
      [{ from: 'owner', fileName: 'März.html', subject: 'All', records: 6, read: false }],
    ]);
    const [{ id, size, receivedAt, expiresAt }] = documents;
    expect((Date.parse(expiresAt) - Date.parse(receivedAt)) / 86_400_000).toBeCloseTo(30);
    for (const other of [owner, admin])
      for (const asking of [
        other.get(`inbox/${id}/content`),
        other.patch(`inbox/${id}`, { read: true }),
        other.delete(`inbox/${id}`),
      ])
        expect((await asking).status).toBe(404);
    const response = await reader.get(`inbox/${id}/content?inline=true`);
    expect(response.headers.get('Content-Disposition')).toBe(
      `inline; filename="M_rz.html"; filename*=UTF-8''M%C3%A4rz.html`,
    );
    expect(response.headers.get('Content-Security-Policy')).toContain("default-src 'none'");
    const text = await response.text();
    expect([Buffer.byteLength(text), text]).toEqual([size, expect.stringContaining('south-item-2')]);
    expect(await ok(reader.get('inbox?unread=true'))).toEqual({ total: 0, unread: 0, documents: [] });
    expect(await ok(reader.patch(`inbox/${id}`, { read: false }))).toMatchObject({ read: false });
    expect((await fanfold(['inbox', 'get', id, '--user', 'reader', ...team.flags])).stdout).toBe(text);
    await ok(reader.delete(`inbox/${id}`));
    expect((await ok(reader.get('inbox'))).total).toBe(0);

    const [kept] = (await ok(owner.get('inbox'))).documents;
    expect(await ok(owner.get(`inbox/${kept.id}/content`))).toBe(text);
    await team.store.db.updateTable('inbox').set({ expires_at: timestamp() }).execute();
    expect([(await ok(owner.get('inbox'))).total, (await owner.get(`inbox/${kept.id}/content`)).status]).toEqual([
      0, 404,
    ]);
  });

  // What follows does not depend on the store.
  if (engine !== 'sqlite') return;

  test('a webhook, a folder and a printer each get one document for each group', async () => {
    const [receiver, printer, path] = [await startWebhookReceiver(), await startPrinter(team.folder()), team.folder()];
    for (const settings of [receiver.settings, printer.settings, { kind: 'folder', path }]) {
      await define(settings.kind, settings);
      expectDone(await run(notebook({ name: settings.kind })));
    }
    expect(receiver.requests.map(({ data }) => contentsOf(Buffer.from(data.content, 'base64')))).toEqual(OWN);
    expect(printer.printed().map(contentsOf)).toEqual(OWN);
    expect(readdirSync(path).map((name) => contentsOf(readFileSync(join(path, name))))).toEqual(OWN);
    expectDone(await run(notebook({ name: 'webhook', zip: true })));
    expect(Object.values(unzipSync(Buffer.from(receiver.requests[3].data.content, 'base64'))).map(contentsOf)).toEqual(
      OWN,
    );
  });

  test('a line break in the data adds no recipient, header or folder', async () => {
    const [server, parent] = [await startMailServer(), team.folder({ 'out/.keep': '' })];
    await define('MAIL', server.settings);
    await define('folder', { kind: 'folder', path: join(parent, 'out') });
    const broken = await run(
      notebook(
        { name: 'MAIL' },
        { records: [RECORDS[0], ['west', 'west@example.com\r\nBcc: east@example.com', 'a', 1]] },
      ),
    );
    expect([broken.status, server.connections]).toEqual(['failed', 0]);
    const records = [['../west\r\nBcc: east@example.com', 'west@example.com', 'a', 1]];
    const burst = { per: 'AREA', to: 'EMAIL', fileName: '{AREA}' };
    for (const name of ['MAIL', 'folder'])
      expect((await run(notebook({ name, subject: '{AREA}' }, { records, burst }))).status).toBe('done');
    expect(server.asked).toEqual(['west@example.com']);
    expect(server.mails[0].raw).not.toMatch(/^Bcc/im);
    expect(readdirSync(parent, { recursive: true }).sort()).toEqual([
      'out',
      'out/.keep',
      expect.stringMatching(/^out\/[^/\r\n]+\.txt$/),
    ]);
  });

  test('a user sees and reaches only what is granted and what the profile allows', async () => {
    const receiver = await startWebhookReceiver();
    await define('HOOK', { ...receiver.settings, description: 'The archive', groups: [] });
    const hooks = async () =>
      (await ok(reader.get('destinations'))).destinations.filter(({ name }) => name !== 'INBOX');
    const outcome = async () => (await run(notebook({ name: 'HOOK' }), '', reader)).diagnostics.map(({ code }) => code);
    expect([await hooks(), await outcome()]).toEqual([[], ['unknown-destination']]);
    expect((await reader.post('jobs?destination=HOOK', notebook())).status).toBe(404);
    await ok(admin.patch('users/reader', { grants: [{ kind: 'destination', object: 'hook', rights: 'U' }] }));
    expect(await hooks()).toEqual([{ name: 'HOOK', kind: 'webhook', description: 'The archive' }]);
    await ok(admin.patch('users/reader', { set: { destinations: { webhook: false } } }));
    expect([await hooks(), await outcome(), receiver.requests]).toEqual([[], ['profile-forbids'], []]);
  });

  test("a shared file's profile keeps its records from a kind of destination", async () => {
    const server = await startMailServer();
    await define('MAIL', server.settings);
    const csv = join(team.folder({ 'a.csv': notebook().files.SALES.csv }), 'a.csv');
    const added = await team.admin(['files', 'add', 'SALES', '--upload', csv]);
    expect(added.stderr).toBe('');
    await ok(admin.patch('shared-files/SALES/definition', { options: { destinations: { mail: false } } }));
    await ok(admin.patch('users/owner', { grants: [{ kind: 'file', object: 'SALES', rights: 'R' }] }));
    const { diagnostics } = await run(notebook({ name: 'MAIL' }, { file: { shared: 'SALES' } }));
    expect([diagnostics[0].message, server.connections]).toEqual([
      'The profile of the file SALES does not allow delivery by e-mail.',
      0,
    ]);
  });

  test('a secret is in no answer, audit entry or line of the log', async () => {
    const password = randomBytes(9).toString('hex');
    const onAuth = (login, _session, done) => done(smtpReply(535, `Not ${login.password}`));
    const [server, receiver] = [
      await startMailServer({ onAuth, allowInsecureAuth: true }),
      await startWebhookReceiver(),
    ];
    const said = [
      await define('MAIL', { ...server.settings, user: 'sender', password }),
      await define('HOOK', receiver.settings),
    ];
    said.push(await ok(admin.post('destination-definitions/MAIL/test', { to: ['east@example.com'] })));
    expect(said).toMatchObject([
      { password: { set: true } },
      { secret: { set: true } },
      { ok: false, detail: expect.stringContaining('535') },
    ]);
    const job = await run(notebook({ name: 'MAIL' }));
    for (const path of ['destination-definitions', 'audit', 'errors', `jobs/${job.id}`, `jobs/${job.id}/deliveries`])
      said.push(await ok(admin.get(path)));
    said.push(
      await (await admin.put('destination-definitions/HOOK', { ...receiver.settings, secret: password })).text(),
    );
    const { stdout, stderr } = await team.server.stop();
    const all = JSON.stringify([said, stdout, stderr]);
    expect(all).toContain('destination.test');
    for (const secret of [password, receiver.settings.secret.slice(6)]) expect(all).not.toContain(secret);
  });
});
