import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { extractText } from 'unpdf';
import { expect, test, vi } from 'vitest';
import { tryDestination } from '../../server/deliveries/try-destination.ts';
import { startLoginGuard, startPrinter, startSilent, startWebhookReceiver } from '../support/receivers.ts';
import { useStore } from '../support/team.ts';
import { define, deliverOnce, jobWith } from './sending.ts';

const place = useStore();
const PDF = { mediaType: 'application/pdf', fileName: 'März.pdf' };

test('a printer gets each document whole and in order, with its copies and sides', async () => {
  const printer = await startPrinter(place.folder(), { script: 'sleep 0.1' });
  const contents = [randomBytes(3_000_000), Buffer.from('one\ftwo\n'), randomBytes(3_000_000)];
  await define(place, { ...printer.settings, sides: 'two-sided-long-edge' });
  const documents = contents.map((content, n) => ({ content, ...(n === 1 ? { deflated: true } : PDF) }));
  const job = await jobWith(place, documents, { copies: 3 });
  expect(await job.deliver()).toBeUndefined();
  expect(printer.printed().map((bytes, n) => bytes.equals(contents[n]))).toEqual([true, true, true]);
  expect((await job.records()).map(({ detail }) => detail)).toEqual(
    [1, 2, 3].map((n) => `The printer took it as its job ${n}.`),
  );
  for (const line of [
    'copies (integer) 3',
    'sides (keyword) two-sided-long-edge',
    'job-name (nameWithoutLanguage) März.pdf',
  ])
    await vi.waitFor(() => expect(printer.log).toContain(line));
});

test('a printer that stays busy is a passing fault, and the retry prints only the rest', async () => {
  const folder = place.folder({ jam: '' });
  const printer = await startPrinter(folder, { script: `while [ -e "${join(folder, 'jam')}" ]; do sleep 0.05; done` });
  await define(place, { ...printer.settings, seconds: 2 });
  const job = await jobWith(place, [{}, {}]);
  expect(await job.deliver()).toMatchObject({ isPassing: true, message: expect.stringContaining('server-error-busy') });
  expect(await job.statuses()).toEqual(['sent', 'waiting']);
  rmSync(join(folder, 'jam'));
  await define(place, printer.settings);
  expect(await job.deliver()).toBeUndefined();
  expect(printer.printed().map(String)).toEqual(['Document 1\n', 'Document 2\n']);
});

test('a format that it does not take, too many copies and a wrong queue are lasting, and print nothing', async () => {
  const { settings, printed } = await startPrinter(place.folder());
  const lasting = (words) => ({ isPassing: false, message: expect.stringContaining(words) });
  expect(await deliverOnce(place, settings, [{ mediaType: 'text/csv' }])).toMatchObject(
    lasting('does not take text/csv, only application/pdf and text/plain'),
  );
  expect((await deliverOnce(place, settings, [{}], { copies: 11 })).message).toContain('limit of 10');
  expect(await deliverOnce(place, { ...settings, url: settings.url.replace('/print', '/other') })).toMatchObject(
    lasting('not-found'),
  );
  expect(printed()).toEqual([]);
});

test('ipps needs a trusted certificate, and the test is a PDF page', async () => {
  const { settings, certificate, printed } = await startPrinter(place.folder());
  const url = settings.url.replace('ipp:', 'ipps:');
  expect(await deliverOnce(place, { ...settings, url })).toMatchObject({
    isPassing: false,
    message: expect.stringContaining('not trusted'),
  });
  await define(place, { ...settings, url, certificate });
  expect(await tryDestination(place.caller, 'OUT')).toEqual({ ok: true, detail: 'The printer took it as its job 1.' });
  expect((await extractText(new Uint8Array(printed()[0]))).text).toEqual([
    expect.stringContaining('a test from Fanfold'),
  ]);
});

test('silence and a refused connection are passing', async () => {
  const silent = await startSilent();
  const settings = { kind: 'printer', url: `ipp://127.0.0.1:${silent.port}/ipp/print`, seconds: 0.2 };
  const failure = (why) => ({ isPassing: true, message: `The delivery to OUT failed. The printer ${why}.` });
  expect(await deliverOnce(place, settings)).toMatchObject(failure('did not answer in time'));
  await silent.stop();
  expect(await deliverOnce(place, { ...settings, seconds: 30 })).toMatchObject(failure('refused the connection'));
});

test('a login goes by HTTP Basic, and its refusal is lasting', async () => {
  const { settings, requests } = await startWebhookReceiver();
  const url = settings.url.replace('http:', 'ipp:');
  const thrown = await deliverOnce(place, { kind: 'printer', url, user: 'sender', password: 'sesame' });
  expect(thrown).toMatchObject({ isPassing: false, message: expect.stringContaining('The printer answered 401') });
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([`Basic ${btoa('sender:sesame')}`]);
});

test('the right login prints, also once the destination has been saved again without its password', async () => {
  const [printer, password] = [await startPrinter(place.folder()), 'sé:same '];
  const settings = { ...(await startLoginGuard(printer, `sender:${password}`)), user: 'sender' };
  expect((await deliverOnce(place, { ...settings, password: 'wrong' })).message).toContain('401');
  expect(await deliverOnce(place, { ...settings, password }, [{}, {}])).toBeUndefined();
  expect(await deliverOnce(place, { ...settings, password: { set: true } })).toBeUndefined();
  expect(printer.printed().map(String)).toEqual(['Document 1\n', 'Document 2\n', 'Document 1\n']);
});
