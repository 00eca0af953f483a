import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type FontLoader } from '../../layouts/index.ts';

/** The package's folder. This code runs from the source, from the library and from the bundled command. */
export function packageRoot(from = dirname(fileURLToPath(import.meta.url))): string {
  return existsSync(join(from, 'package.json')) || dirname(from) === from ? from : packageRoot(dirname(from));
}

export function version(): string {
  return (JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')) as { version: string }).version;
}

const FONT_FILES = {
  regular: 'SourceSans3-Regular.ttf',
  bold: 'SourceSans3-Semibold.ttf',
  italic: 'SourceSans3-It.ttf',
  boldItalic: 'SourceSans3-SemiboldIt.ttf',
};
const fonts = new Map<string, Promise<Uint8Array>>();

export const loadFont: FontLoader = (weight) => {
  const font =
    fonts.get(weight) ?? readFile(createRequire(import.meta.url).resolve(`source-sans/TTF/${FONT_FILES[weight]}`));
  fonts.set(weight, font);
  return font;
};
