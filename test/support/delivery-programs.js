// Finds what the tests of delivery need, or installs it. They never go without.
import { existsSync } from 'node:fs';
import { installDebian, onPath } from './programs.js';

const PACKAGES = { ippeveprinter: 'cups-ipp-utils', 'dbus-daemon': 'dbus', openssl: 'openssl' };

/** A user's PATH may lack sbin. */
function installed(name) {
  return onPath(name) ?? [`/usr/sbin/${name}`].find((path) => existsSync(path));
}

export function deliveryProgram(name) {
  const path = installed(name) ?? (installDebian(PACKAGES[name]) && installed(name));
  if (!path) throw new Error(`No ${name} was found or installed. Debian has it in the package ${PACKAGES[name]}.`);
  return path;
}

/** Only on Linux does the printer need a message bus. */
export const NEEDS_BUS = process.platform === 'linux';

export function deliveryPrograms() {
  for (const name of Object.keys(PACKAGES)) if (NEEDS_BUS || name !== 'dbus-daemon') deliveryProgram(name);
}
