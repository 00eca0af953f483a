// Runs Node and npm with no shell, so that no path needs quoting.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

/** Without this project's folder, which `npm run` passes on, and without the store of whoever runs it. */
function environment(folder) {
  const kept = Object.entries(process.env).filter(([name]) => !/^(FANFOLD_|npm_config_local_prefix$)/i.test(name));
  return { ...Object.fromEntries(kept), FANFOLD_HOME: join(folder, 'store') };
}

function run(cwd, args) {
  const ended = spawnSync(process.execPath, args, { cwd, env: environment(cwd), encoding: 'utf8', maxBuffer: 2 ** 26 });
  assert.equal(ended.status, 0, `${args.join(' ')}\n${ended.error ?? ''}${ended.stdout}${ended.stderr}`);
  return ended;
}

/** Gives its standard output. Anything on standard error, such as a deprecation warning, is a failure. */
export function node(folder, ...args) {
  const { stdout, stderr } = run(folder, args);
  assert.equal(stderr, '');
  return stdout;
}

export function npm(folder, ...args) {
  assert.ok(process.env.npm_execpath, 'Start this with: npm run check:install');
  return run(folder, [process.env.npm_execpath, ...args]).stdout;
}

/** Calls `use` with the address of the installed command's server, which must then have logged nothing. */
export async function withServer(folder, command, flags, use) {
  const child = spawn(process.execPath, [command, 'serve', '--port', '0', ...flags], {
    cwd: folder,
    env: environment(folder),
  });
  const ended = once(child, 'close');
  let [said, logged] = ['', ''];
  child.stderr.on('data', (chunk) => (logged += chunk));
  try {
    const url = await new Promise((resolve, reject) => {
      child.stdout.on(
        'data',
        (chunk) => /listening on \S+\n/.test((said += chunk)) && resolve(/http:\S+/.exec(said)[0]),
      );
      ended.then(() => reject(new Error(`The server ended: ${logged}`)), reject);
    });
    await use(url);
  } finally {
    child.kill();
    await ended;
  }
  assert.equal(logged, '');
}
