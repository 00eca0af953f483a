import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { median } from '../compare.js';
import { ROWS, salesFile } from '../sales.js';
import { post, residentBytes, startProcess } from './processes.js';
import { detailNotebook, lastOf, percentile, reportCheck, SMALL_ROWS, target } from './reports.js';

const DOWNLOAD = fileURLToPath(new URL('download.js', import.meta.url));
const [WORKERS, QUEUE, FLOOD] = [4, 20, 200];
const [GAP_MS, UNLOADED, HUGE_ROUNDS] = [50, 200, 8];
/** Ends a round whose huge report hangs, and so bounds the load. */
const LONGEST_MS = 120_000;
const [RATIO_AT_MOST, REFUSAL_MS_AT_MOST, GROWTH_AT_MOST] = [5, 1000, 1.25];

function clients({ url }, folder) {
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
    async steadily(goesOn) {
      const asked = [];
      // A failure is thrown below, once all have been sent.
      for (let n = 0; goesOn(n); await sleep(GAP_MS)) (asked[n] = ask(n++)).catch(() => undefined);
      return Promise.all(asked);
    },
    hashes,
    async huge(...output) {
      const args = [DOWNLOAD, address(ROWS), huge, ...output];
      hashes.push((await promisify(execFile)(process.execPath, args, { timeout: LONGEST_MS })).stdout);
    },
  };
}

async function peakMemory(server, goesOn) {
  let peak = 0;
  for (; goesOn(); await sleep(500)) peak = Math.max(peak, await residentBytes(server));
  return peak / 2 ** 20;
}

async function hugeRound(server, { huge, steadily }) {
  const began = performance.now();
  let ms;
  const goesOn = () => ms === undefined;
  const ending = huge().finally(() => (ms = performance.now() - began));
  const [small, memory] = await Promise.all([steadily(goesOn), peakMemory(server, goesOn), ending]);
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

async function measure(server, folder) {
  const client = clients(server, folder);
  const output = join(folder, 'huge.txt');
  // Every thread starts, and compiles its hot code.
  for (let n = 0; n < 20; n++) await client.flood(QUEUE);
  const unloaded = (await client.steadily((n) => n < UNLOADED)).map(timeOf);
  const rounds = [];
  for (let n = 0; n < HUGE_ROUNDS; n++) rounds.push(await hugeRound(server, client));
  const [, flood] = await Promise.all([client.huge(output), sleep(1000).then(() => client.flood(FLOOD))]);
  const refused = flood.filter(({ status }) => status === 503);
  await server.stop();
  checkReplies(client, output);
  if (!refused.length) throw new Error('No request was refused past the limit of the queue.');

  const loaded = rounds.flatMap(({ small }) => small.map(timeOf));
  const ratio = percentile(loaded, 0.99) / median(unloaded);
  const slowest = Math.max(...refused.map(({ ms }) => ms));
  const peaks = rounds.map(({ memory }) => memory);
  const growth = Math.max(...peaks.slice(HUGE_ROUNDS / 2)) / Math.max(...peaks.slice(0, HUGE_ROUNDS / 2));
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
    ['The huge report: median, ms', median(rounds.map(({ ms }) => ms)).toFixed(0)],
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
    return measure(server, folder).finally(server.stop);
  },
};
