import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join, parse, resolve } from 'node:path';
import { type AddedFont, type FontLoader, fontLoader } from '../../layouts/index.ts';
import { packageRoot } from '../files/installation.ts';
import { describeFonts } from './font-folder.ts';

/** The fonts' packages hold many weights, so they are not installed with Fanfold: the built page has the files in use. */
async function shippedPath(path: string): Promise<string> {
  const inCheckout = join(packageRoot(), 'node_modules', path);
  if (existsSync(inCheckout)) return inCheckout;
  const [assets, { name, ext }] = [join(packageRoot(), 'dist', 'notebook', 'assets'), parse(path)];
  const built = (await readdir(assets)).find((file) => file.replace(/-[\w-]{8}(\.\w+)$/, '$1') === name + ext);
  return join(assets, built ?? name + ext);
}

const loaders = new Map<string, FontLoader>();

/** Fanfold's own fonts, and those in a folder. The folder is listed when a PDF first needs a fallback. */
export function fontsWith(folder?: string): FontLoader {
  const root = folder === undefined ? '' : resolve(folder);
  let listed: readonly AddedFont[] | undefined = root ? undefined : [];
  const loader =
    loaders.get(root) ??
    fontLoader({
      shipped: async (path) => readFile(await shippedPath(path)),
      listAdded: async () => (listed ??= await describeFonts(root)),
      added: (file) => readFile(join(root, file)),
    });
  loaders.set(root, loader);
  return loader;
}
