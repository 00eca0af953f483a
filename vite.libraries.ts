// Keeps the bundled command from loading the parts of its libraries that it never uses.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type Plugin } from 'vite';

const { resolve } = createRequire(import.meta.url);

/** Node's yaml cannot be split, and reads the environment for each token. Node's fflate loads worker_threads. */
const BROWSER_BUILDS: Readonly<Record<string, string | undefined>> = {
  yaml: join(dirname(resolve('yaml/package.json')), 'browser', 'index.js'),
  fflate: join(dirname(resolve('fflate/package.json')), 'esm', 'browser.js'),
};

/** The code of a function whose result, an object, is made by another only when it is first read. */
function lazily(name: string, maker: string): string {
  return `function ${name}(...given) { let made; return new Proxy({}, { get: (_, key) => (made ??= ${maker}(...given))[key] }); }`;
}

/** For a file of a library: a line, and what the bundle has in its place. The build fails when a line is gone. */
const EDITS: readonly (readonly [file: string, line: string, edited: string])[] = [
  [
    'commander/lib/command.js',
    "const childProcess = require('node:child_process');",
    "const childProcess = { spawn: (...given) => require('node:child_process').spawn(...given) };",
  ],
  // It is only ever given TrueType fonts, and text that is shaped already.
  [
    'pdfkit/js/pdfkit.node.mjs',
    "import { create } from 'fontkit';",
    "import { create, registerFormat } from 'fontkit/core'; import { TTFFont } from 'fontkit/formats/TTFFont'; registerFormat(TTFFont);",
  ],
  // These tables are for encryption.
  [
    'pdfkit/js/pdfkit.node.mjs',
    'function genTtable(sbox, fn) {',
    `${lazily('genTtable', 'makeTtable')} function makeTtable(sbox, fn) {`,
  ],
  [
    'pdfkit/js/pdfkit.node.mjs',
    'wrapMacConstructor(16, key => new _CMAC(key))',
    '(message, key) => new _CMAC(key).update(message).digest()',
  ],
  // No PDF has the names of glyphs, and decoding them takes longer than all else in a font.
  ['fontkit/dist/node/formats/TTFFont.js', 'names: new r.Array(new r.String(r.uint8))', ''],
  // Its other form is a file beside it.
  ['unicode-properties/index.js', "'#binary-trie'", "'./binaryTrie.browser.js'"],
  // The standard fonts stay in the package.
  [
    'pdfkit/js/pdfkit.node.mjs',
    "createRequire(import.meta.url ?? '/')",
    "(path) => createRequire(createRequire(import.meta.url).resolve('pdfkit'))(path)",
  ],
];

export function slimLibraries(): Plugin {
  return {
    name: 'slim-libraries',
    enforce: 'pre',
    resolveId: {
      filter: { id: Object.keys(BROWSER_BUILDS).map((name) => new RegExp(`^${name}$`)) },
      handler: (name) => ({ id: BROWSER_BUILDS[name] ?? name, moduleSideEffects: false }),
    },
    transform: {
      filter: { id: EDITS.map(([file]) => new RegExp(`/node_modules/${file}$`)) },
      handler(code, id) {
        return EDITS.filter(([file]) => id.endsWith(file)).reduce(
          (text, [, line, edited]) =>
            text.includes(line) ? text.replace(line, () => edited) : this.error(`${id} lacks ${line}`),
          code,
        );
      },
    },
  };
}
