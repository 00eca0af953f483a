/// <reference types="vite/client" />
import { type AddedFont, fontLoader } from '../../layouts/index.ts';

const PACKAGES = '../../node_modules/';

// The build copies these files, and an installed server reads the copies too. Their licences are in docs/font-licences.txt.
const ADDRESSES = import.meta.glob<string>(
  [
    '../../node_modules/source-sans/TTF/SourceSans3-{Regular,Semibold,It,SemiboldIt}.ttf',
    '../../node_modules/source-code-pro/TTF/SourceCodePro-{Regular,Semibold,It,SemiboldIt}.ttf',
    '../../node_modules/@fontsource/noto-sans*/files/*-{sans-latin-ext,arabic-arabic,hebrew-hebrew,thai-thai,devanagari-devanagari,bengali-bengali,tamil-tamil}-{400,600}-normal.woff',
    '../../node_modules/@fontsource/noto-*/files/noto-{sans-symbols-2-symbols,emoji-emoji}-400-normal.woff',
    '../../node_modules/@embedpdf/fonts-{sc,jp,kr}/fonts/*-Regular.otf',
    '../../node_modules/dejavu-fonts-ttf/ttf/DejaVuSans{,-Bold}.ttf',
    '../../node_modules/pdfkit/js/data/*.icc',
  ],
  { query: '?url&no-inline', import: 'default', eager: true, exhaustive: true },
);

/** Beside the page. This code runs from the folder of its assets. */
function served(path: string): string {
  return new URL(`../fonts/${path}`, self.location.href).href;
}

async function fetched(address: string, name: string): Promise<Uint8Array> {
  const response = await fetch(address).catch(() => undefined);
  if (response?.ok) return new Uint8Array(await response.arrayBuffer());
  throw new Error(`The report needs ${name.replace(/.*\//, '')}, which could not be loaded. Go online, and try again.`);
}

export const loadFont = fontLoader({
  shipped: (path) => fetched(ADDRESSES[PACKAGES + path], path),
  added: (file) => fetched(served(`file?name=${encodeURIComponent(file)}`), file),
  // A page without its server has only the shipped fonts.
  listAdded: () =>
    fetch(served('list'))
      .then((response) => response.json() as Promise<unknown>)
      .then((list) => (Array.isArray(list) ? (list as AddedFont[]) : []))
      .catch(() => []),
});
