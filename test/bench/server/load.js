import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { median } from '../compare.js';
import { ROWS, salesFile } from '../sales.js';
import { post, residentBytes, startProcess } from './processes.js';
import { detailNotebook, lastOf, percentile, reportCheck, SMALL_ROWS, target } from './reports.js';

const DOWNLOAD = fileURLToPath(new URL('download.js', import.meta.url));
const [WORKERS, QUEUE, FLOOD] = [4, 20, 200];
const [GAP_MS, UNLOADED, LOADED, ROUNDS] = [50, 200, 100, 4];
/** Ends a round whose huge report hangs, and so bounds the load. */
const LONGEST_MS = 120_000;
const [RATIO_AT_MOST, REFUSAL_MS_AT_MOST, GROWTH_AT_MOST] = [5, 1000, 1.25];

function clients({ url }, downloader, folder) {
  const gone = once(downloader, 'exit');
  const [small, huge] = [SMALL_ROWS, ROWS].map((rows) => detailNotebook(basename(salesFile(folder, rows))));
  const address = (last) => `${url}/api/v1/render?format=text&now=2026-01-01T00:00:00&input.LAST=${last}`;
  const [replies, hashes] = [[], []];
  const ask = async (n) => {
    // Kept as text, the replies would fill this process's heap, and its pauses would count against the server.
    const reply = { last: lastOf(n), ...(await post(address(lastOf(n)), small)) };
    replies.push(reply);
    return reply;
  };
  return {
    replies,
    flood: (count) => Promise.all(Array.from({ length: count }, (_, n) => ask(n))),
    /** Each is sent on time whether or not the last has been answered, so a stall counts for all whom it would meet. */
    async steadily(count) {
      const asked = [];
      // A failure is thrown below, once all have been sent.
      for (let n = 0; n < count; await sleep(GAP_MS)) (asked[n] = ask(n++)).catch(() => undefined);
      return Promise.all(asked);
    },
    hashes,
    async huge(output) {
      const began = performance.now();
      downloader.send({ url: address(ROWS), notebook: huge, output, timeout: LONGEST_MS });
      const [hash] = await Promise.race([once(downloader, 'message'), gone]);
      if (typeof hash !== 'string') throw new Error('The download of a huge report failed.');
      hashes.push(hash);
      return performance.now() - began;
    },
  };
}

async function peakMemory(server, goesOn) {
  let peak = 0;
  for (; goesOn(); await sleep(500)) peak = Math.max(peak, await residentBytes(server));
  return peak / 2 ** 20;
}

/** Small reports, while huge ones follow one another without a pause. */
async function loadedRound(server, { huge, steadily }) {
  let isOver = false;
  const hugeTimes = async () => {
    const times = [];
    while (!isOver) times.push(await huge());
    return times;
  };
  const asking = steadily(LOADED).finally(() => (isOver = true));
  const [small, memory, ms] = await Promise.all([asking, peakMemory(server, () => !isOver), hugeTimes()]);
  return { small, memory, ms };
}

/** A report that was refused has missed any target for its time. */
const timeOf = ({ status, ms }) => (status === 200 ? ms : Infinity);

function checkReplies({ replies, hashes }, output) {
  const check = reportCheck(SMALL_ROWS);
  for (const { status, bytes, last, headers } of replies) {
    const text = bytes.toString();
    if (status === 200) check(text, last);
    else if (status !== 503 || !headers['retry-after'] || !text.includes('"busy"'))
      throw new Error(`A small report got status ${status}: ${text}`);
  }
  reportCheck(ROWS)(readFileSync(output, 'utf8'), ROWS);
  if (new Set(hashes).size !== 1) throw new Error('Two of the huge reports differ.');
}

async function measure(server, downloader, folder) {
  const client = clients(server, downloader, folder);
  const output = join(folder, 'huge.txt');
  // Every thread starts, and compiles its hot code.
  for (let n = 0; n < 20; n++) await client.flood(QUEUE);
  const unloaded = (await client.steadily(UNLOADED)).map(timeOf);
  const rounds = [];
  for (let n = 0; n < ROUNDS; n++) rounds.push(await loadedRound(server, client));
  const [, flood] = await Promise.all([client.huge(output), sleep(100).then(() => client.flood(FLOOD))]);
  const refused = flood.filter(({ status }) => status === 503);
  await server.stop();
  checkReplies(client, output);
  if (!refused.length) throw new Error('No request was refused past the limit of the queue.');

  const loaded = rounds.flatMap(({ small }) => small.map(timeOf));
  const ratio = percentile(loaded, 0.99) / median(unloaded);
  const slowest = Math.max(...refused.map(({ ms }) => ms));
  const peaks = rounds.map(({ memory }) => memory);
  const growth = Math.max(...peaks.slice(ROUNDS / 2)) / Math.max(...peaks.slice(0, ROUNDS / 2));
  const spread = (times) => [0.5, 0.99, 1].map((share) => percentile(times, share).toFixed(1)).join(', ');
  return [
    [
      'Replies that were right and whole',
      `all ${client.replies.filter(({ status }) => status === 200).length} small, ${client.hashes.length} huge`,
    ],
    ['Unloaded: median, 99th percentile, most, ms', spread(unloaded)],
    [`Loaded: the same of ${loaded.length} small reports`, spread(loaded)],
    ['Loaded 99th percentile over unloaded median', ratio.toFixed(2), target(ratio, RATIO_AT_MOST)],
    ['The same over unloaded 99th percentile', (percentile(loaded, 0.99) / percentile(unloaded, 0.99)).toFixed(2)],
    ['The huge report: median, ms', median(rounds.flatMap(({ ms }) => ms)).toFixed(0)],
    [
      `Slowest of ${refused.length} refusals among ${FLOOD} at once, ms`,
      slowest.toFixed(0),
      target(slowest, REFUSAL_MS_AT_MOST),
    ],
    ['Peak memory in each round, MiB', peaks.map(Math.round).join(', ')],
    ['Peak of the later rounds over the earlier', growth.toFixed(2), target(growth, GROWTH_AT_MOST)],
  ];
}

export default {
  name: 'server: small reports beside a huge one',
  async measure(folder) {
    const limits = ['--workers', String(WORKERS), '--queue', String(QUEUE)];
    const server = await startProcess('serve', '--home', join(folder, 'load-home'), '--data', folder, ...limits);
    const downloader = fork(DOWNLOAD);
    return measure(server, downloader, folder).finally(() => (downloader.kill(), server.stop()));
  },
};
