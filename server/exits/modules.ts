// The only way from a name to code. A name is compared with the folder's entries, and never becomes part of a path.
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { advice, fault, isExitName, listed, named, nearest } from '../../core/index.ts';
import { isInside, reasonOf } from '../files/read-file.ts';

export interface ExitModule {
  readonly name: string;
  /** The real path of its file, and of the folder. */
  readonly file: string;
  readonly folder: string;
  /** Differs once the file has changed. */
  readonly version: string;
}

async function entriesOf(folder: string): Promise<{ name: string; entry: string }[]> {
  const entries = await readdir(folder).catch((thrown) => {
    throw fault('no-exits', `Cannot read the folder of exits: ${reasonOf(thrown)}.`);
  });
  return entries.sort().flatMap((entry) => {
    const name = /^(.+)\.[cm]?js$/.exec(entry)?.[1] ?? '';
    return isExitName(name) ? [{ name, entry }] : [];
  });
}

export async function exitNames(folder: string): Promise<string[]> {
  return [...new Set((await entriesOf(folder)).map(({ name }) => name))].sort();
}

/** The module that a name means. As in all names, letter case and the kind of punctuation are ignored. */
export async function findModule(given: string, name: string): Promise<ExitModule> {
  const entries = await entriesOf(given);
  const found = isExitName(name) ? named(name, entries, (each) => each.name) : [];
  if (!found.length) {
    const names = [...new Set(entries.map((each) => each.name))];
    const fix = nearest(name, names);
    const more = names.length ? advice(fix, names) : ' The folder of exits has no .js, .mjs or .cjs file.';
    throw fault('unknown-exit', `There is no exit ${name}.${more}`, { fix });
  }
  if (found.length > 1) {
    const files = found.map(({ entry }) => entry);
    throw fault('bad-exit', `The exit ${name} could be ${listed(files, 'or')}. Keep one of them in the folder.`);
  }
  const [folder, file] = await Promise.all(
    [given, join(given, found[0].entry)].map((path) => realpath(path).catch(() => '')),
  );
  const facts = file && isInside(folder, file) ? await stat(file).catch(() => undefined) : undefined;
  if (!facts?.isFile())
    throw fault('bad-exit', `${found[0].entry} is not a file in the folder of exits. A link may not lead out of it.`);
  return { name: found[0].name, file, folder, version: [facts.ino, facts.size, facts.mtimeMs].join() };
}
