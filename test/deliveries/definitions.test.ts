import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { load } from '../../server/backup/load.ts';
import { unload } from '../../server/backup/unload.ts';
import { backUp, restore } from '../../server/backup/whole.ts';
import { deleteDestination, showDefinition } from '../../server/deliveries/definitions.ts';
import { listInbox } from '../../server/deliveries/inbox.ts';
import { tryDestination } from '../../server/deliveries/try-destination.ts';
import { listGrants } from '../../server/rights/grants.ts';
import { deleteUsers } from '../../server/users/delete-users.ts';
import { launch } from '../support/command.ts';
import { startMailServer, startWebhookReceiver } from '../support/receivers.ts';
import { useStore } from '../support/team.ts';
import { define, deliverOnce, jobWith } from './sending.ts';

const place = useStore();
/** Nothing is sent to these. */
const MAIL = { kind: 'mail', host: 'mail.invalid', from: 'reports@example.com', domains: ['example.com'] };
const HOOK = { kind: 'webhook', url: 'https://hook.invalid/in' };

test.each([
  [{ ...MAIL, host: undefined }, 'host'],
  [{ ...MAIL, domains: [] }, 'at least one domain'],
  [{ ...MAIL, domains: ['*example.com'] }, 'must be a domain'],
  [{ ...MAIL, fromName: 'A\r\nBcc: b@example.com' }, 'one line'],
  [{ ...MAIL, user: 'sender' }, 'needs a password'],
  [{ ...MAIL, password: 'sesame' }, 'needs a user'],
  [{ ...MAIL, user: 'sender', password: 'sesame', security: 'none' }, 'unencrypted'],
  [{ ...MAIL, user: 'sender', password: { env: 'FANFOLD_DATABASE' } }, 'FANFOLD_SECRET_'],
  [{ ...MAIL, certificate: 'text' }, 'in PEM'],
  [{ kind: 'printer', url: 'ipp://printer.invalid/q', user: 'sender', password: 'sesame' }, 'unencrypted'],
  [{ kind: 'printer', url: HOOK.url }, 'starts with ipp://'],
  [{ ...HOOK, url: 'https://a:b@hook.invalid/' }, 'without a login'],
  [HOOK, 'needs a secret'],
  [{ ...HOOK, secret: 'whsec_c2hvcnQ=' }, '24 to 64'],
  [{ kind: 'folder', path: 'out' }, 'absolute'],
  [{ kind: 'inbox', users: ['nobody'] }, 'no user nobody'],
])('%j is refused, and nothing is stored', async (settings, words) => {
  await expect(async () => define(place, settings, 'NEW')).rejects.toThrow(words);
  await expect(showDefinition(place.caller, 'NEW')).rejects.toThrow('no destination NEW');
});

test('a secret is kept through a change, but never for another host', async () => {
  const [receiver, other] = [await startWebhookReceiver(), await startWebhookReceiver()];
  const { definition } = await define(place, receiver.settings);
  await define(place, { ...definition, seconds: 20 });
  await define(place, { ...definition, secret: undefined });
  await expect(define(place, { ...definition, url: other.settings.url })).rejects.toThrow('Give the secret again');
  expect(await tryDestination(place.caller, 'OUT')).toMatchObject({ ok: true });
  expect([receiver.requests.length, other.requests.length]).toEqual([1, 0]);
});

test('INBOX can be narrowed, but neither deleted nor made another kind', async () => {
  await place.addUser('clerk');
  await define(place, { kind: 'inbox', toOthers: false }, 'inbox');
  expect(await showDefinition(place.caller, 'INBOX')).toMatchObject({ builtIn: true, groups: [], toOthers: false });
  const job = await jobWith(place, [{}, { to: ['clerk'] }], { destination: 'INBOX' });
  expect((await job.deliver()).message).toContain('only to your own inbox');
  await expect(deleteDestination(place.caller, 'INBOX')).rejects.toThrow('built in');
  await expect(define(place, MAIL, 'INBOX')).rejects.toThrow('stays an inbox');
});

test('an inbox takes a document once, also after a crash, and none if a user is unknown', async () => {
  expect((await deliverOnce(place, { kind: 'inbox' }, [{}, { to: ['nobody'] }])).message).toContain('no user "nobody"');
  const job = await jobWith(place, [{}]);
  await job.deliver();
  await job.forget();
  expect([await job.deliver(), (await listInbox(place.caller)).total]).toEqual([undefined, 1]);
});

test("a deleted user's inbox and grant go, and so do a deleted destination's grants", async () => {
  await place.addUser('leaver');
  await deliverOnce(place, { kind: 'inbox', users: ['leaver'], groups: ['everyone'] }, [{ to: ['leaver'] }]);
  await deleteUsers(place.caller, { users: ['leaver'] });
  expect(await place.store.db.selectFrom('inbox').select('id').where('owner', '=', 'leaver').execute()).toEqual([]);
  expect(await deleteDestination(place.caller, 'out')).toMatchObject({ users: [], groups: ['everyone'] });
  expect(await listGrants(place.store, { kind: 'destination' })).toEqual([]);
});

test('a backup has the definitions, but no secret and nothing that could be sent again', async () => {
  const [receiver, { caller }] = [await startWebhookReceiver(), place];
  await deliverOnce(place, { ...receiver.settings, groups: ['everyone'] });
  const before = await showDefinition(caller, 'OUT');
  const [whole, chosen] = [
    await buffer(await backUp(caller)),
    await buffer(await unload(caller, { destinations: 'O*' })),
  ];
  for (const file of [whole, chosen].map((each) => gunzipSync(each)))
    expect([file.includes(receiver.settings.url), file.includes(receiver.settings.secret)]).toEqual([true, false]);
  await load(caller, [chosen], { existing: 'replace' });
  expect(await showDefinition(caller, 'OUT')).toEqual(before);
  await restore(caller, [whole], { replace: true });
  expect(await showDefinition(caller, 'OUT')).toEqual({ ...before, secret: undefined });
  expect(await tryDestination(caller, 'OUT')).toEqual({
    ok: false,
    detail: expect.stringContaining('must give it again'),
  });
  expect(await place.store.db.selectFrom('deliveries').selectAll().execute()).toEqual([]);
});

test('the commands add, change, test and delete one', async () => {
  const onAuth = ({ password }, _session, done) => done(null, { user: password });
  const server = await startMailServer({ onAuth, allowInsecureAuth: true });
  const { host, port, from } = server.settings;
  const flags = [
    '--kind',
    'mail',
    '--host',
    host,
    '--port',
    port,
    '--security',
    'none',
    '--from',
    from,
    '--domains',
    'example.org',
  ];
  const { child, ended } = launch(
    ['admin', 'destinations', 'add', 'POST', ...flags, '--login', 'sender', '--ask-secret', ...place.flags],
    { stdio: 'pipe' },
  );
  child.stdin.end('sesame-90\n');
  expect((await ended).stdout).toContain('  password: set\n');
  const admin = (...args) => place.admin(['destinations', ...args]);
  expect(await admin('test', 'POST', '--to', 'desk@example.com')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('only to example.org'),
  });
  await admin('change', 'post', '--domains', 'example.com', '--groups', 'everyone');
  expect(await admin('test', 'POST', '--to', 'desk@example.com')).toMatchObject({ status: 0 });
  expect(server.mails).toMatchObject([{ user: 'sesame-90' }]);
  expect((await admin('change', 'POST', '--unset', 'login')).stdout).toMatch(/^(?![^]*password)[^]*groups: everyone/);
  expect((await admin('change', 'POST', '--max-copies', '2', '--unset', 'from')).stderr).toContain(
    'The kind mail needs --from. The kind mail takes no --max-copies.',
  );
  expect((await admin('delete', 'post')).stdout).toBe('Deleted the destination POST.\n');
});
