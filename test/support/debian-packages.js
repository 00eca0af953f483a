// Programs from the packages of Debian and its kin. Root installs them. Anyone else unpacks them into a folder.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { IS_ROOT, kept, mayInstall, onPath, succeeds } from './programs.js';

const INSTALL = ['install', '-qq', '-y', '--no-install-recommends'];

function apt(...args) {
  return succeeds('apt-get', args, { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
}

/** With lists and a cache of its own, apt needs no root. It fetches only what this machine lacks. */
function unpack(folder, packages) {
  const [state, archives] = [join(folder, 'apt'), join(folder, 'apt', 'archives')];
  for (const each of [join(state, 'lists'), archives]) mkdirSync(join(each, 'partial'), { recursive: true });
  const settings = [`Dir::State::Lists=${join(state, 'lists')}`, `Dir::Cache=${state}`, 'Debug::NoLocking=true'];
  const own = settings.flatMap((each) => ['-o', each]);
  apt(...own, 'update', '-qq');
  const isUnpacked =
    apt(...own, ...INSTALL, '--download-only', '--reinstall', ...packages) &&
    readdirSync(archives).every(
      (name) => !name.endsWith('.deb') || succeeds('dpkg', ['-x', join(archives, name), folder]),
    );
  rmSync(state, { recursive: true });
  return isUnpacked;
}

/** Scripts in `run` that start the programs with the libraries and the fonts that came with them. */
function writeStarters(folder, programs) {
  const quoted = (text) => `'${text.replaceAll("'", `'\\''`)}'`;
  const libraries = ['lib', 'usr/lib']
    .map((each) => join(folder, each))
    .filter((each) => existsSync(each))
    .flatMap((lib) => readdirSync(lib).flatMap((name) => (name.includes('-linux-') ? [join(lib, name)] : [])))
    .flatMap((lib) => [lib, join(lib, 'pulseaudio')]);
  const fonts = join(folder, 'fonts.conf');
  const rules = ['/etc/fonts/fonts.conf', 'etc/fonts/conf.d', 'usr/share/fontconfig/conf.avail/60-latin.conf'].map(
    (path) => `<include ignore_missing="yes" prefix="relative">${path}</include>`,
  );
  const places = '<dir prefix="relative">usr/share/fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  writeFileSync(fonts, `<fontconfig>${places}${rules.join('')}</fontconfig>`);
  const variables = `LD_LIBRARY_PATH=${quoted(libraries.join(':'))} FONTCONFIG_FILE=${quoted(fonts)}`;
  mkdirSync(join(folder, 'run'));
  for (const [name, path] of Object.entries(programs))
    writeFileSync(join(folder, 'run', name), `#!/bin/sh\n${variables} exec ${quoted(path)} "$@"\n`, { mode: 0o755 });
  return Object.values(programs).every((path) => existsSync(path));
}

/**
 * Gives the programs' paths by their names, or nothing if they cannot be had. `locate` gives those paths for the
 * folder that the packages are in, which is `/` for root.
 */
export function fromDebian(packages, locate) {
  if (!onPath('apt-get')) return undefined;
  if (IS_ROOT) {
    if (mayInstall()) {
      console.error(`Installing ${packages.join(', ')}…`);
      apt('update', '-qq');
      apt(...INSTALL, ...packages);
    }
    return Object.values(locate('/')).every((path) => existsSync(path)) ? locate('/') : undefined;
  }
  const folder = kept(`debian-${packages[0]}`, (own) => unpack(own, packages) && writeStarters(own, locate(own)));
  return folder && Object.fromEntries(Object.keys(locate(folder)).map((name) => [name, join(folder, 'run', name)]));
}
