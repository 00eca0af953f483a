import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { advice, fault, listed, nearest } from '../../core/index.ts';
import { reasonOf } from '../files/read-file.ts';
import { type HookName } from './events.ts';

const NAMES: readonly HookName[] = ['login', 'logout', 'submit', 'error'];

/** The module of each hook. Any other module is a fault, since a misspelt hook would let everyone through. */
export async function hookFiles(folder: string): Promise<Map<HookName, string>> {
  const entries = await readdir(folder).catch((thrown) => {
    throw fault('bad-hook', `Cannot read the folder of hooks: ${reasonOf(thrown)}.`);
  });
  const files = new Map<HookName, string>();
  for (const entry of entries.sort()) {
    const [, stem, extension] = /^([^.].*)\.([cm]?[jt]s)$/i.exec(entry) ?? [];
    if (!stem) continue;
    const name = NAMES.find((each) => each === stem);
    if (!name || !extension.endsWith('js')) {
      const hint = name ? ' Write it in JavaScript.' : advice(nearest(stem, NAMES), NAMES);
      throw fault('bad-hook', `${entry} in the folder of hooks is no hook.${hint} Keep other modules in a subfolder.`);
    }
    const [other, file] = [files.get(name), join(folder, entry)];
    if (other) throw fault('bad-hook', `The ${name} hook could be ${listed([other, file], 'or')}. Keep one of them.`);
    files.set(name, file);
  }
  return files;
}
