// `node datasets/csv/simd/compile.js` rewrites ../simd-module.ts after a change to the loops in this folder.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

/** Of 64 KiB, for all that block.ts lays out and the cache of texts. */
const PAGES = '29';

/** The module in Base64. */
export async function compiled() {
  let module;
  const folder = fileURLToPath(new URL('.', import.meta.url));
  const flags = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--initialMemory', PAGES, '--maximumMemory', PAGES];
  const { error, stderr } = await asc.main(['index.ts', '--baseDir', folder, '--outFile', 'simd.wasm', ...flags], {
    writeFile: (_, bytes) => (module = Buffer.from(bytes)),
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return module.toString('base64');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const note = '// Written by simd/compile.js, from the loops in that folder.';
  writeFileSync(
    new URL('../simd-module.ts', import.meta.url),
    `${note}\nexport const MODULE: string =\n  '${await compiled()}';\n`,
  );
}
