// What finding and installing the programs that the tests need beside Node have in common.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export const PATH = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
export const IS_WINDOWS = process.platform === 'win32';
export const IS_ROOT = process.getuid?.() === 0;
/** PostgreSQL refuses to run as root, and root's own folders may be closed to others. */
export const OPEN_TEMP = IS_ROOT ? '/tmp' : tmpdir();

export function programIn(folder, name) {
  return join(folder, IS_WINDOWS ? `${name}.exe` : name);
}

export function onPath(...names) {
  return PATH.flatMap((folder) => names.map((name) => programIn(folder, name))).find((path) => existsSync(path));
}

/** Whether it succeeded. What it prints goes to standard error. */
export function succeeds(command, args, options = {}) {
  return spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options }).status === 0;
}

/** Once the installers have had their turn, the test files that start together only look. */
export function mayInstall() {
  return !process.env.PROGRAMS_INSTALLED;
}

/** The folder in which `install` has succeeded, now or in an earlier run. Without `install`, it only looks. */
export function kept(name, install) {
  const folder = join(OPEN_TEMP, `fanfold-${name}-${process.getuid?.() ?? ''}`);
  const [finished, found] = [join(folder, 'finished'), lstatSync(folder, { throwIfNoEntry: false })];
  if (found && !IS_WINDOWS && found.uid !== process.getuid()) throw new Error(`${folder} is another user's.`);
  if (existsSync(finished)) return folder;
  if (!install || !mayInstall()) return undefined;
  console.error(`Installing into ${folder}…`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { mode: 0o755 });
  if (!install(folder)) return undefined;
  writeFileSync(finished, '');
  return folder;
}

/** The folder of a conda-forge package's programs, if this machine has a client. */
export function fromCondaForge(name) {
  const tool = onPath('micromamba', 'mamba', 'conda');
  const args = ['create', '-q', '-y', '--override-channels', '-c', 'conda-forge', name, '-p'];
  const folder = kept(`conda-forge-${name}`, tool && ((own) => succeeds(tool, [...args, join(own, 'prefix')])));
  return folder && join(folder, 'prefix', IS_WINDOWS ? 'Library' : '', 'bin');
}
