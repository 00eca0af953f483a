// Finds the programs that the tests need beside Node, and installs them from Debian.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const PATH = (process.env.PATH ?? '').split(delimiter).filter(Boolean);

export function onPath(...names) {
  return PATH.flatMap((folder) => names.map((name) => join(folder, name))).find((path) => existsSync(path));
}

/** Whether it succeeded. What it prints goes to standard error. */
export function succeeds(command, args, options = {}) {
  return spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options }).status === 0;
}

/** It takes root, and never asks for it. */
export function installDebian(...packages) {
  if (process.getuid?.() !== 0 || !onPath('apt-get')) return false;
  console.error(`Installing ${packages.join(', ')}…`);
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  succeeds('apt-get', ['update', '-qq'], options);
  return succeeds('apt-get', ['install', '-qq', '-y', '--no-install-recommends', ...packages], options);
}
