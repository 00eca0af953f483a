// Installs and builds whatever is missing or stale, with nothing but Node. With --build, it always builds.
// With --prepare, npm has just installed, as it does in its clone for an install from git, so it only builds.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CONFIGS = ['vite.config.ts', 'vite.notebook.config.ts'];
const FOLDERS = ['core', 'datasets', 'layouts', 'notebook', 'server'];
const SETTINGS = /^(vite\..*|tsconfig.*|package-lock\.json)$/;
/** Written last, so a build that broke off counts as missing. */
const STAMP = 'dist/notebook.schema.json';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  if (!existsSync('node_modules/.package-lock.json')) return false;
  const [wanted, found] = ['package-lock.json', 'node_modules/.package-lock.json'].map(
    (path) => JSON.parse(readFileSync(path, 'utf8')).packages,
  );
  return Object.entries(wanted).every(
    ([path, { version, optional }]) => !path || optional || found[path]?.version === version,
  );
}

function changedAt(path) {
  const found = statSync(path, { throwIfNoEntry: false });
  const inside = found?.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(found?.mtimeMs ?? 0, ...inside);
}

async function build() {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  // The types are checked by `npm run lint`; here they are only written out.
  run(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck', '--project', 'tsconfig.build.json']);
  for (const config of CONFIGS) run(process.execPath, ['node_modules/vite/bin/vite.js', 'build', '--config', config]);
  chmodSync('dist/bin/fanfold.js', 0o755);
  const { notebookJsonSchema } = await import('../dist/lib/core/index.js');
  writeFileSync(STAMP, `${JSON.stringify(notebookJsonSchema(), null, 2)}\n`);
}

function isStale() {
  const sources = [...FOLDERS, ...readdirSync('.').filter((name) => SETTINGS.test(name))];
  return Math.max(...sources.map(changedAt)) > changedAt(STAMP);
}

if (process.argv.includes('--prepare')) {
  if (!existsSync('node_modules/vite')) console.error('Not built: that needs the development dependencies.');
  else if (isStale()) await build();
} else if (!isInstalled()) {
  console.error('Installing dependencies…');
  rmSync(STAMP, { force: true });
  // Its last step is `prepare`. Only a shell finds npm on Windows.
  run('npm ci --include=dev --no-audit --no-fund', [], { shell: true });
  if (isStale()) await build();
} else if (process.argv.includes('--build') || isStale()) await build();
