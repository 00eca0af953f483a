import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Turns } from '../../server/workers/turns.ts';
import { fanfold, ROOT, startServer } from '../support/command.ts';
import { scratchFolders } from '../support/scratch.ts';
import { ENDLESS, SALES, SMALL, wide } from './notebooks.ts';
import { eventually, expectProblem, render } from './requests.ts';

const scratch = scratchFolders();
const servers = [];
afterAll(() => Promise.all(servers.map(({ stop }) => stop('SIGKILL'))));

async function serve(flags, options = {}) {
  const server = await startServer(flags.split(' '), options);
  servers.push(server);
  return server;
}

function send(url, body) {
  const client = new AbortController();
  const response = render(url, body, 'format=csv', { signal: client.signal });
  response.catch(() => undefined);
  return { response, leave: () => client.abort() };
}

/** Holds a worker with a report that is too large for any buffer, and is not being read. */
async function hold(url, lines = 20_000) {
  const sent = send(url, wide(lines));
  const response = await sent.response;
  expect(response.status).toBe(200);
  return { ...sent, response };
}

/** Two requests try for the last place. Once one is refused, the other is known to have it. */
async function takeLastPlace(url, body) {
  const both = [send(url, body), send(url, body)];
  const refused = await Promise.race(both.map(({ response }, i) => response.then(() => i)));
  expect((await both[refused].response).status).toBe(503);
  return both[1 - refused];
}

const rendersAgain = (url) =>
  eventually(async () => expect(await (await send(url, SMALL).response).text()).toBe('A\n1\n'));

test.concurrent('SIGTERM breaks off a report that outlasts the grace period, and one that waits', async () => {
  const { url, stop } = await serve('--workers 1 --queue 1');
  const { response } = await hold(url);
  const queued = await takeLastPlace(url, ENDLESS);
  expect(await stop()).toMatchObject({ status: 0, stderr: '' });
  await expect(queued.response).rejects.toThrow();
  await expect(response.arrayBuffer()).rejects.toThrow();
});

test.concurrent('a full queue is 503 with Retry-After, and a client that leaves the queue is never run', async () => {
  const { url } = await serve('--workers 1 --queue 1');
  const held = await hold(url);
  const queued = await takeLastPlace(url, ENDLESS);
  const refused = await render(url, SMALL);
  expect(refused.headers.get('Retry-After')).toMatch(/^\d+$/);
  await expectProblem(refused, 503, 'busy');
  queued.leave();
  held.leave();
  await rendersAgain(url);
});

test.concurrent(
  'a client that leaves while its report runs or streams frees the worker, and nothing is logged',
  async () => {
    const { url, stop } = await serve('--workers 1 --queue 0');
    const running = await takeLastPlace(url, ENDLESS);
    expect((await fetch(`${url}/api/health`)).status).toBe(200);
    running.leave();
    await rendersAgain(url);
    (await hold(url)).leave();
    await rendersAgain(url);
    expect(await stop()).toMatchObject({ status: 0, stderr: '' });
  },
);

test.concurrent('a waiting report takes the place of one that is stopped, while another goes on', async () => {
  const { url } = await serve('--workers 2 --queue 1');
  const [first, second] = [await hold(url), await hold(url, 600)];
  const queued = await takeLastPlace(url, SMALL);
  first.leave();
  expect(await (await queued.response).text()).toBe('A\n1\n');
  expect((await second.response.text()).split('\n')).toHaveLength(602);
});

test.concurrent('a report is made only as fast as it is read, and arrives whole', async () => {
  const { url } = await serve('--workers 2 --queue 0');
  const unread = await hold(url, 600);
  // The same work, begun later and done twice over: a worker that ran ahead would have finished by now.
  await (await hold(url, 600)).response.arrayBuffer();
  await (await hold(url, 600)).response.arrayBuffer();
  await hold(url);
  expect((await render(url, SMALL)).status).toBe(503);
  const lines = (await unread.response.text()).replaceAll('w'.repeat(100_000), 'w').split('\n');
  expect(lines).toEqual(['A,W', ...Array.from({ length: 600 }, (_, i) => `${i + 1},w`), '']);
  expect((await render(url, SMALL)).status).toBe(200);
});

test('the time limit is 422 before the first byte, and breaks the connection after it', async () => {
  const { url } = await serve('--workers 1 --queue 0 --max-seconds 1');
  const { detail } = await expectProblem(await render(url, ENDLESS), 422, 'limit');
  expect(detail).toContain('1 second');
  const { response } = await eventually(() => hold(url));
  await rendersAgain(url);
  await expect(response.arrayBuffer()).rejects.toThrow();
});

test('SIGTERM lets a report under way finish, takes no new one, and ends with 0', async () => {
  const { url, stop } = await serve('--workers 1');
  const { response } = await hold(url, 150);
  const ended = stop();
  await eventually(() => expect(fetch(`${url}/api/health`)).rejects.toThrow());
  expect((await response.text()).split('\n')).toHaveLength(152);
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test('serve prints a line that fetches a sample PDF, reads no path without --data, and shares no port', async () => {
  const { url, stop } = await serve('--workers 1');
  await expectProblem(await render(url, SALES), 422, 'forbidden-path');
  const second = await fanfold(['serve', '--port', new URL(url).port]);
  expect(second).toMatchObject({ status: 1, stderr: expect.stringMatching(/cannot-listen: .*in use/) });
  const [, path] = /curl -o sample\.pdf "http:\/\/127\.0\.0\.1:\d+(\S+)"/.exec((await stop()).stdout);
  const again = await serve('--workers 1');
  for (const method of ['GET', 'POST'])
    expect(await (await fetch(again.url + path, { method })).text()).toMatch(/^%PDF-/);
  await expectProblem(await fetch(again.url + path, { method: 'POST', body: SMALL }), 400, 'bad-request');
});

/** Serves from a copy of the built package, whose only sample is `wide`. */
async function serveCopy() {
  const root = scratch({ 'datasets/demo/samples/wide.fanfold.yaml': wide(20_000) });
  for (const path of ['dist/bin', 'package.json']) cpSync(join(ROOT, path), join(root, path), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  return { root, ...(await serve('--workers 1 --queue 0', { command: join(root, 'dist/bin/fanfold.js') })) };
}

test('HEAD of a large report holds no worker', async () => {
  const { url } = await serveCopy();
  const response = await fetch(`${url}/api/v1/libraries/samples/notebooks/wide/render?format=csv`, { method: 'HEAD' });
  expect([response.status, response.headers.get('Fanfold-Warnings')]).toEqual([200, '0']);
  expect((await render(url, SMALL)).status).toBe(200);
});

test('a worker that cannot load is 500, not a request that hangs', async () => {
  const { url, root } = await serveCopy();
  const held = await hold(url);
  rmSync(join(root, 'dist/bin/worker.js'));
  held.leave();
  await eventually(async () => expectProblem(await render(url, SMALL), 500, 'internal'));
  await expectProblem(await render(url, SMALL), 500, 'internal');
});

test('turns go in the order of arrival, and one who leaves gives up their place in the line', async () => {
  const [turns, leaver, stays, order] = [new Turns(1), new AbortController(), new AbortController().signal, []];
  const arrive = (name, signal) => turns.take(signal).then((got) => got && (order.push(name), turns.pass()));
  await turns.take(stays);
  const all = [arrive('a', stays), arrive('b', leaver.signal), arrive('c', stays), arrive('d', stays)];
  expect(turns.waitingWithOneMore).toBe(5);
  leaver.abort();
  expect(turns.waitingWithOneMore).toBe(4);
  turns.pass();
  await Promise.all(all);
  expect([order, turns.waitingWithOneMore]).toEqual([['a', 'c', 'd'], 0]);
});
