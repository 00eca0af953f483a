// Starts a real PostgreSQL on loopback, for the tests and the benchmark.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { postgresqlPrograms } from './postgresql-programs.js';
import { IS_ROOT, OPEN_TEMP, programIn } from './programs.js';

export const [USER, PASSWORD, HOST] = ['reportuser', 'sesame-1234', '127.0.0.1'];
const NOBODY = 65_534;

export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Gives its `url`, and `stop`, `start` and `remove`. Only if it `isDurable` does a commit wait for the disk. */
export async function startPostgresql({ isDurable = false } = {}) {
  // PostgreSQL refuses to run as root.
  const owner = IS_ROOT ? { uid: NOBODY, gid: NOBODY } : undefined;
  const folder = mkdtempSync(join(OPEN_TEMP, 'fanfold-postgresql-'));
  const [programs, data, port] = [postgresqlPrograms(), join(folder, 'data'), await freePort()];
  writeFileSync(join(folder, 'password'), PASSWORD);
  chmodSync(join(folder, 'password'), 0o644);
  if (owner) chownSync(folder, NOBODY, NOBODY);
  const options = { ...owner, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  const flags = ['-D', data, '-U', USER, '--pwfile=password', '--auth=password', '--encoding=UTF8', '--no-sync'];
  await promisify(execFile)(programIn(programs, 'initdb'), flags, options);
  // Defaults that a reader must not depend on.
  const odd = ['DateStyle=German,DMY', 'TimeZone=Pacific/Auckland', 'extra_float_digits=-3', 'bytea_output=escape'];
  const settings = [
    `listen_addresses=${HOST}`,
    `port=${port}`,
    'unix_socket_directories=',
    `fsync=${isDurable}`,
    ...odd,
  ];
  let server;
  const start = () => {
    server = spawn(programIn(programs, 'postgres'), ['-D', data, ...settings.flatMap((each) => ['-c', each])], options);
    return new Promise((resolve, reject) => {
      let said = '';
      const listen = (chunk) => (said += chunk).includes('ready to accept connections') && resolve();
      server.stderr.on('data', listen);
      server.once('close', () => reject(new Error(`PostgreSQL ended: ${said}`)));
    }).finally(() => server.stderr.removeAllListeners('data').resume());
  };
  /** SIGINT is an orderly stop. SIGQUIT is as a crash, which the next start must recover from. */
  const stop = async (signal = 'SIGINT') => {
    if (server.kill(signal)) await once(server, 'close');
  };
  const remove = () => stop().then(() => rmSync(folder, { recursive: true, force: true }));
  await start();
  return { url: `postgresql://${USER}:${PASSWORD}@${HOST}:${port}/postgres`, start, stop, remove };
}
