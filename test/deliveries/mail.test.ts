import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { tryDestination } from '../../server/deliveries/try-destination.ts';
import { makeCertificate, smtpReply, startMailServer, startSilent } from '../support/receivers.ts';
import { useStore } from '../support/team.ts';
import { define, deliverOnce, jobWith } from './sending.ts';

const place = useStore();
const tls = makeCertificate(place.folder());
const to = (...names) => ({ to: names.map((name) => `${name}@example.com`) });
const LOGIN = { user: 'sender', password: 'sesame-5678' };

test('each recipient gets a message of their own, with the very bytes, over one connection', async () => {
  const server = await startMailServer();
  const content = Buffer.concat([Buffer.from('a\nb\r\n.\r\n\f'), randomBytes(3000)]);
  const first = { to: ['north@example.com; south@EXAMPLE.com', 'north@example.com'], content, deflated: true };
  const texts = { subject: 'Für März', message: 'Here it is.', fileName: 'März "1".txt' };
  const settings = { ...server.settings, fromName: 'Reports, Inc.', replyTo: 'desk@example.com' };
  expect(await deliverOnce(place, settings, [{ ...first, ...texts }, to('east')])).toBeUndefined();
  expect(server.mails.map((mail) => [mail.recipients, mail.to.map(({ address }) => address)])).toEqual(
    ['north', 'south', 'east'].map((name) => [to(name).to, to(name).to]),
  );
  const [mail, , plain] = server.mails;
  expect(mail).toMatchObject({
    sender: 'reports@example.com',
    from: { name: 'Reports, Inc.', address: 'reports@example.com' },
    replyTo: [{ address: 'desk@example.com' }],
    subject: 'Für März',
    attachments: [{ filename: 'März "1".txt', mimeType: 'text/plain' }],
  });
  expect(Buffer.from(mail.attachments[0].content)).toEqual(content);
  expect([mail.text.trim(), plain.subject, plain.text.trim()]).toEqual([
    'Here it is.',
    'Group 2',
    'Attached is part-2.txt, with 1 record.',
  ]);
  expect(new Set(server.mails.map(({ messageId }) => messageId)).size).toBe(3);
  expect(server.connections).toBe(1);
});

test('a retry sends only what was put off, and leaves what was refused to a later one', async () => {
  const replies = {
    'full@example.com': smtpReply(452, 'Mailbox full'),
    'gone@example.com': smtpReply(550, 'No such user'),
  };
  const server = await startMailServer({ refuse: (address) => replies[address] });
  await define(place, server.settings);
  const job = await jobWith(place, [to('first', 'full'), to('gone'), to('last')]);
  expect(await job.deliver()).toMatchObject({
    isPassing: true,
    message:
      '2 of 4 deliveries to OUT failed. part-1.txt for full@example.com: The mail server put off the recipient: 452 Mailbox full.',
  });
  expect(await job.statuses()).toEqual(['sent', 'waiting', 'failed', 'sent']);
  delete replies['full@example.com'];
  expect(await job.deliver()).toMatchObject({ isPassing: false, message: expect.stringContaining('550 No such user') });
  delete replies['gone@example.com'];
  expect([await job.deliver(), await job.deliver()]).toEqual([undefined, undefined]);
  expect(server.asked).toEqual(to('first', 'full', 'gone', 'last', 'full', 'gone').to);
  expect((await job.records()).map(({ attempts }) => attempts)).toEqual([1, 2, 2, 1]);
});

test('a message whose answer never comes is sent again under the same Message-ID', async () => {
  const ids = [];
  const server = await startMailServer({
    afterData: ({ messageId }) => (ids.push(messageId) === 1 ? new Promise(() => undefined) : undefined),
  });
  await define(place, { ...server.settings, seconds: 2 });
  const job = await jobWith(place, [to('north')]);
  expect(await job.deliver()).toMatchObject({
    isPassing: true,
    message: expect.stringContaining('did not answer in time'),
  });
  await define(place, server.settings);
  expect(await job.deliver()).toBeUndefined();
  expect(ids).toEqual([expect.stringMatching(/^<\w{32}@example\.com>$/), ids[0]]);
});

test.each([
  [451, true],
  [554, false],
])('a reply of %i to the message is passing: %s', async (code, isPassing) => {
  const server = await startMailServer({
    afterData: ({ subject }) => (subject === 'Group 1' ? smtpReply(code, 'Not this') : undefined),
  });
  expect(await deliverOnce(place, server.settings, [to('north'), to('south')])).toMatchObject({
    isPassing,
    message: expect.stringContaining(`the message: ${code} Not this.`),
  });
  expect(server.mails.map(({ subject }) => subject)).toEqual(['Group 2']);
});

test('a silent server and a refused connection are passing, end the attempt, and give no host away', async () => {
  const [server, silent] = [await startMailServer(), await startSilent()];
  await define(place, { ...server.settings, port: silent.port, seconds: 0.2 });
  const job = await jobWith(place, [to('north'), to('south')]);
  const failure = (why) => ({ isPassing: true, message: `2 of 2 deliveries to OUT failed. The mail server ${why}.` });
  expect(await job.deliver()).toMatchObject(failure('did not answer in time'));
  await silent.stop();
  expect(await job.deliver()).toMatchObject(failure('refused the connection'));
  expect((await job.records()).map(({ attempts }) => attempts)).toEqual([2, 0]);
});

test.each([
  'north@example.com\r\nBcc: south@example.com',
  'north@example.com\nRCPT TO:<south@example.com>',
  'north@exam\nple.com',
  'North <north@example.com>',
  '"north@example.org"@example.com',
  'north%example.org@example.com',
  'north@example.org@example.com',
  'north@example.com/example.org',
  'north@example.com.example.org',
  'north@notexample.com',
  'north@sub.example.com',
  'north@example.net',
  'north',
  '',
])('the address %j keeps the whole burst from being sent', async (address) => {
  const server = await startMailServer();
  const settings = { ...server.settings, domains: ['example.com', '*.example.net'] };
  const thrown = await deliverOnce(place, settings, [to('first'), { to: [address] }]);
  expect(thrown.diagnostics).toMatchObject([
    { code: 'undeliverable', message: expect.stringMatching(/^Group 2 cannot go to OUT.* none is sent\.$/) },
  ]);
  expect(server.connections).toBe(0);
});

test('a domain below an allowed one, and one beyond ASCII, can be allowed', async () => {
  const server = await startMailServer();
  const settings = { ...server.settings, domains: ['*.example.net', 'Bücher.example'] };
  expect(
    await deliverOnce(place, settings, [{ to: ["o'n+1@a.b.example.net", 'desk@BÜCHER.example'] }]),
  ).toBeUndefined();
  expect(server.mails.map(({ raw }) => /^To: <?(.*?)>?\r/m.exec(raw)[1])).toEqual([
    'desk@xn--bcher-kva.example',
    "o'n+1@a.b.example.net",
  ]);
});

test('a line break in a subject, a label or a message adds no header and no recipient', async () => {
  const server = await startMailServer();
  const text = 'March\r\nBcc: south@example.com\r\n\r\n.\r\nRCPT TO:<south@example.com>';
  const documents = [
    { ...to('north'), subject: text, message: text },
    { ...to('north'), label: text },
  ];
  expect(await deliverOnce(place, server.settings, documents)).toBeUndefined();
  expect(server.asked).toEqual(to('north', 'north').to);
  expect(server.mails.map(({ subject, bcc }) => [subject, bcc])).toEqual(
    Array(2).fill([text.replace(/[\r\n]+/g, ' '), undefined]),
  );
  expect(server.mails[0].text.trim()).toBe(text.replaceAll('\r', ''));
  const thrown = await deliverOnce(place, server.settings, [{ ...to('north'), fileName: 'a\r\nBcc: b.txt' }]);
  expect([thrown.message, server.mails.length]).toEqual([expect.stringContaining("cannot be a file's name"), 2]);
});

test('the size limit counts what a document unpacks to, before anything is sent', async () => {
  const server = await startMailServer();
  const sized = (size) => ({ ...to('north'), content: Buffer.alloc(size), deflated: true });
  const thrown = await deliverOnce(place, { ...server.settings, maxMegabytes: 1 }, [
    sized(2 ** 20),
    sized(2 ** 20 + 1),
  ]);
  expect(thrown.diagnostics.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^Group 2 .* limit of 1 MiB/),
  ]);
  expect(server.connections).toBe(0);
});

const onAuth = ({ username, password }, _session, done) =>
  password === LOGIN.password ? done(null, { user: username }) : done(smtpReply(535, `Not ${password}`));

test.each(['starttls', 'tls'])('%s needs a trusted certificate, and then logs in', async (security) => {
  const server = await startMailServer({ ...tls, onAuth, secure: security === 'tls' });
  const settings = { ...server.settings, ...LOGIN, security };
  for (const certificate of [undefined, makeCertificate(place.folder()).cert])
    expect(await deliverOnce(place, { ...settings, certificate }, [to('north')])).toMatchObject({
      isPassing: false,
      message: expect.stringContaining('certificate that is not trusted'),
    });
  await define(place, { ...settings, certificate: tls.cert });
  expect(await tryDestination(place.caller, 'OUT', to('north').to)).toMatchObject({ ok: true });
  expect(server.mails).toMatchObject([{ secure: true, user: 'sender', subject: 'A test from Fanfold' }]);
});

test.each([
  ['starttls', 'refused STARTTLS'],
  ['tls', 'does not speak TLS'],
])('%s never falls back to plain text', async (security, why) => {
  const server = await startMailServer();
  const thrown = await deliverOnce(place, { ...server.settings, security }, [to('north')]);
  expect([thrown.isPassing, thrown.message, server.asked]).toEqual([false, expect.stringContaining(why), []]);
});

test('a wrong password is lasting, is tried once, and is not repeated though the server quotes it', async () => {
  const server = await startMailServer({ ...tls, onAuth });
  await define(place, {
    ...server.settings,
    security: 'starttls',
    certificate: tls.cert,
    user: 'sender',
    password: 'pw1',
  });
  const job = await jobWith(place, [to('north'), to('south')]);
  expect(await job.deliver()).toMatchObject({
    isPassing: false,
    message: expect.stringMatching(/refused the login: 535 Not \*\*\*\.$/),
  });
  expect([await job.statuses(), server.connections]).toEqual([['failed', 'failed'], 1]);
});

test('a domain that is taken away between attempts gets nothing more', async () => {
  const server = await startMailServer({ refuse: () => smtpReply(450, 'Later') });
  await define(place, server.settings);
  const job = await jobWith(place, [to('north')]);
  await job.deliver();
  await define(place, { ...server.settings, domains: ['example.org'] });
  expect((await job.deliver()).message).toContain('Mail may not go to north@example.com, only to example.org.');
  expect(server.asked).toHaveLength(1);
});
