import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The package's folder. This code runs from the source, from the library and from the bundled command, which are all at
 * least two folders down. The command's folder has a package.json of its own.
 */
export function packageRoot(from = join(dirname(fileURLToPath(import.meta.url)), '..', '..')): string {
  return existsSync(join(from, 'package.json')) || dirname(from) === from ? from : packageRoot(dirname(from));
}

export function version(): string {
  return (JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')) as { version: string }).version;
}
