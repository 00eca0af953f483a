// Finds what the tests of delivery and of the manual, and the benchmark, need, or installs it. They never go without.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fromDebian } from './debian-packages.js';
import { fromCondaForge, onPath, programIn } from './programs.js';

const SOURCES = {
  ippeveprinter: { debian: 'cups-ipp-utils', folder: 'usr/sbin' },
  'dbus-daemon': { debian: 'dbus-daemon', condaForge: 'dbus' },
  openssl: { debian: 'openssl', condaForge: 'openssl' },
  curl: { debian: 'curl', condaForge: 'curl' },
  pdftotext: { debian: 'poppler-utils', condaForge: 'poppler' },
};

/** Only on Linux does the printer need a message bus. */
export const NEEDS_BUS = process.platform === 'linux';

export function programNamed(name) {
  const { debian, condaForge, folder = 'usr/bin' } = SOURCES[name];
  const under = (root) => join(root, folder, name);
  // A user's PATH may lack sbin.
  const installed = onPath(name) ?? [under('/')].find((path) => existsSync(path));
  const path = installed ?? fromDebian([debian], (root) => ({ [name]: under(root) }))?.[name];
  if (path) return path;
  const programs = condaForge && fromCondaForge(condaForge);
  if (programs) return programIn(programs, name);
  throw new Error(`No ${name} was found or installed. Put one on the PATH: Debian has it in the package ${debian}.`);
}
