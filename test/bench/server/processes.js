import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { request } from 'node:http';
import { fileURLToPath } from 'node:url';

export const COMMAND = fileURLToPath(new URL('../../../dist/bin/fanfold.js', import.meta.url));

/** Starts `fanfold serve` or `fanfold worker` on a free port of loopback. */
export async function startProcess(command, ...args) {
  const port = command === 'serve' ? '--port' : '--health-port';
  const child = spawn(process.execPath, [COMMAND, command, port, '0', '--log-level', 'warn', ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => resolve(/http:\S+/.exec(chunk)?.[0]));
    ended.then(() => reject(new Error(`fanfold ${command} ended before it listened.`)));
  });
  return { url, pid: child.pid, stop: () => (child.kill(), ended) };
}

/** A reply, and the time until its last byte. `fetch` would add its own milliseconds, on the cores that the server needs. */
export function post(url, body) {
  const began = performance.now();
  return new Promise((resolve, reject) => {
    const read = (response) => {
      const [{ statusCode: status, headers }, chunks] = [response, []];
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () =>
        resolve({ ms: performance.now() - began, status, headers, bytes: Buffer.concat(chunks) }),
      );
    };
    request(url, { method: 'POST' }, read).on('error', reject).end(body);
  });
}

/** The sums of some metrics over some processes. */
export async function metricsOf(processes, names, headers = {}) {
  const texts = await Promise.all(
    processes.map(async ({ url }) => (await fetch(`${url}/api/v1/metrics`, { headers })).text()),
  );
  const valueIn = (text, name) => {
    const line = text.split('\n').find((each) => each.startsWith(`${name} `));
    if (!line) throw new Error(`There is no metric ${name}.`);
    return Number(line.slice(name.length));
  };
  return names.map((name) => texts.reduce((sum, text) => sum + valueIn(text, name), 0));
}

/** From the system where it tells, since answering for its metrics would be more load on the process. */
export async function residentBytes(started) {
  if (process.platform !== 'linux') return (await metricsOf([started], ['process_resident_memory_bytes']))[0];
  return 1024 * Number(/^VmRSS:\s*(\d+)/m.exec(await readFile(`/proc/${started.pid}/status`, 'latin1'))[1]);
}
