// Starts the built command as a child process, as a user would.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const COMMAND = fileURLToPath(new URL('../../dist/bin/fanfold.js', import.meta.url));

/** No child outlives a test that has hung. */
const LONGEST_LIFE_MS = 600_000;

/** The running `child`, and a promise of how it `ended`. `options` are spawn's, but `env` adds to this process's. */
export function launch(args, { command = COMMAND, env = {}, ...options } = {}) {
  // No test may touch the store of whoever runs it.
  const home = join(tmpdir(), `fanfold-home-${randomUUID()}`);
  const child = spawn(process.execPath, [command, ...args], {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, FANFOLD_HOME: home, FANFOLD_DATABASE: '', ...env },
    timeout: LONGEST_LIFE_MS,
    ...options,
  });
  const [out, err] = [[], []];
  child.stdout?.on('data', (chunk) => out.push(chunk));
  child.stderr?.on('data', (chunk) => err.push(chunk));
  const ended = once(child, 'close').then(([status, signal]) => {
    rmSync(home, { recursive: true, force: true });
    const bytes = Buffer.concat(out);
    return { status, signal, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
  });
  return { child, ended };
}

/** Runs the command to its end: `{ status, signal, stdout, stderr }`, and standard output as `bytes`. */
export function fanfold(args, options = {}) {
  return launch(args, options).ended;
}

async function listening(args, options) {
  const { child, ended } = launch(args, options);
  const url = await new Promise((resolve, reject) => {
    let said = '';
    child.stdout.on('data', (chunk) => {
      const found = /listening on (http:\S+)\n/.exec((said += chunk));
      if (found) resolve(found[1]);
    });
    ended.then(({ stderr }) => reject(new Error(`The server ended before it listened: ${stderr}`)), reject);
  });
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { url, stop, child };
}

/** Serves on a free loopback port. `stop` sends a signal, and gives what `fanfold` gives. */
export function startServer(args = [], options = {}) {
  return listening(['serve', '--port', '0', ...args], options);
}

/** The same for `fanfold worker`, whose `url` has its health and metrics. */
export function startWorker(args, options = {}) {
  return listening(['worker', '--health-port', '0', ...args], options);
}
