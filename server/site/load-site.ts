import { dirname } from 'node:path';
import { readSite, type Site } from '../../core/index.ts';
import { notebookText, pathsFrom, readLocal } from '../files/read-file.ts';

/** Reads the site file that an operator names, if any. Its logos are relative to its own folder. */
export async function loadSite(path: string | undefined): Promise<Site | undefined> {
  if (path === undefined) return undefined;
  if (typeof path !== 'string') throw new TypeError('Expected site to be the path of a site file.');
  const readPath = pathsFrom(dirname(path));
  return readSite(notebookText(await readLocal(path)), path, async (logo) => (await readPath(logo)).bytes);
}
