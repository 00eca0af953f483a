import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test, vi } from 'vitest';
import { tryDestination } from '../../server/deliveries/try-destination.ts';
import { makeCertificate, startWebhookReceiver } from '../support/receivers.ts';
import { useStore } from '../support/team.ts';
import { define, deliverOnce, jobWith } from './sending.ts';

const place = useStore();

test('a receiver verifies the signature, and gets the very bytes', async () => {
  const [receiver, content] = [await startWebhookReceiver(), randomBytes(300_000)];
  await define(place, receiver.settings);
  const job = await jobWith(place, [{ content, to: ['north'], subject: 'A\r\nB: c' }]);
  expect(await job.deliver()).toBeUndefined();
  const [{ type, data }] = receiver.requests;
  const about = { job: job.id, owner: 'local', document: 1, fileName: 'part-1.txt', to: ['north'], subject: 'A B: c' };
  expect({ type, data }).toMatchObject({ type: 'document.ready', data: { ...about, size: content.length } });
  expect(Buffer.from(data.content, 'base64').equals(content)).toBe(true);
  const secret = `whsec_${randomBytes(24).toString('base64')}`;
  expect(await deliverOnce(place, { ...receiver.settings, secret })).toMatchObject({
    isPassing: false,
    message: 'The delivery to OUT failed. The receiver answered 401 Unauthorized.',
  });
});

test('a retry sends only what is missing, with the same id and body', async () => {
  const statuses = [200, 500, 200, 200];
  const receiver = await startWebhookReceiver({ answer: () => statuses.shift() });
  await define(place, receiver.settings);
  const job = await jobWith(place, [{}, {}, {}]);
  expect([(await job.deliver()).isPassing, await job.deliver()]).toEqual([true, undefined]);
  const { requests } = receiver;
  expect(requests.map(({ data }) => data.document)).toEqual([1, 2, 3, 2]);
  expect([requests[3].id, requests[3].body]).toEqual([requests[1].id, requests[1].body]);
  expect(new Set(requests.map(({ id }) => id)).size).toBe(3);
});

test.each([
  [408, true, 10],
  [500, true, 10],
  [429, true, 1],
  [503, true, 1],
  [400, false, 12],
  [410, false, 1],
  [307, false, 1],
])('%i is passing: %s, after %i of 12 documents', async (status, isPassing, tried) => {
  const answer = (_message, response) => (response.setHeader('Location', '/elsewhere'), status);
  const receiver = await startWebhookReceiver({ answer });
  expect(await deliverOnce(place, receiver.settings, Array(12).fill({}))).toMatchObject({ isPassing });
  expect(receiver.requests.map(({ url }) => url)).toEqual(Array(tried).fill('/in'));
});

test('Retry-After is passed on', async () => {
  const receiver = await startWebhookReceiver({
    answer: (_message, response) => (response.setHeader('Retry-After', 90), 429),
  });
  expect(await deliverOnce(place, receiver.settings)).toMatchObject({ isPassing: true, retryAfter: 90 });
});

test('silence, a broken connection and a refused one are passing', async () => {
  const receiver = await startWebhookReceiver({
    answer: ({ data }, response) => void (data.label === 'cut' && response.destroy()),
  });
  const failure = (why) => ({ isPassing: true, message: `The delivery to OUT failed. The receiver ${why}.` });
  expect(await deliverOnce(place, { ...receiver.settings, seconds: 0.2 })).toMatchObject(
    failure('did not answer in time'),
  );
  expect(await deliverOnce(place, receiver.settings, [{ label: 'cut' }])).toMatchObject(
    failure('broke the connection off'),
  );
  await receiver.stop();
  expect(await deliverOnce(place, receiver.settings)).toMatchObject(failure('refused the connection'));
});

test('https needs a trusted certificate', async () => {
  const tls = makeCertificate(place.folder());
  const receiver = await startWebhookReceiver(tls);
  expect(await deliverOnce(place, receiver.settings)).toMatchObject({
    isPassing: false,
    message: expect.stringContaining('not trusted'),
  });
  await define(place, { ...receiver.settings, certificate: tls.cert });
  expect(await tryDestination(place.caller, 'OUT')).toMatchObject({ ok: true });
  expect(receiver.requests.map(({ type }) => type)).toEqual(['document.test']);
});

test('the secret can be in a variable', async () => {
  const receiver = await startWebhookReceiver();
  const settings = { ...receiver.settings, secret: { env: 'FANFOLD_SECRET_HOOK' } };
  expect((await deliverOnce(place, settings)).message).toContain('FANFOLD_SECRET_HOOK is not set');
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('FANFOLD_SECRET_HOOK', receiver.settings.secret);
  expect([await deliverOnce(place, settings), receiver.requests.length]).toEqual([undefined, 1]);
});

test('once it is cancelled, the document under way is recorded and no other starts', async () => {
  const cancel = new AbortController();
  const receiver = await startWebhookReceiver({ answer: () => (cancel.abort('cancelled'), 200) });
  await define(place, receiver.settings);
  const job = await jobWith(place, [{}, {}]);
  expect([await job.deliver({ signal: cancel.signal }), await job.statuses()]).toEqual([
    'cancelled',
    ['sent', 'waiting'],
  ]);
});

test('a large burst whose records were cut off midway gets the rest of them, and repeats nothing', async () => {
  const receiver = await startWebhookReceiver({ answer: ({ data }) => (data.document <= 2 ? 200 : 503) });
  await define(place, receiver.settings);
  const [job, outcomes] = [await jobWith(place, Array(1200).fill({})), []];
  await job.deliver({ onOutcome: (...outcome) => outcomes.push(outcome.join(' ')) });
  await place.store.db.deleteFrom('deliveries').where('job', '=', job.id).where('document', '>', 500).execute();
  expect((await job.deliver()).message).toMatch(/^1,198 of 1,200 deliveries/);
  expect(receiver.requests.map(({ data }) => data.document)).toEqual([1, 2, 3, 3]);
  expect(outcomes).toEqual(['webhook sent', 'webhook sent', 'webhook put-off']);
});
