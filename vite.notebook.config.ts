import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { defineConfig, type Plugin, transformWithOxc } from 'vite';

/** Adds the service worker, with the list of all else that the build made. */
function offline(): Plugin {
  const source = 'notebook/offline/service-worker.ts';
  return {
    name: 'offline',
    enforce: 'post',
    async generateBundle(_, bundle) {
      const files = ['./', ...Object.keys(bundle).filter((name) => name.startsWith('assets/'))];
      const build = createHash('sha256').update(files.join()).update(readFileSync('notebook/index.html')).digest('hex');
      const define = { FANFOLD_FILES: JSON.stringify(files), FANFOLD_BUILD: JSON.stringify(build.slice(0, 16)) };
      const { code } = await transformWithOxc(readFileSync(source, 'utf8'), source);
      const constants = Object.entries(define).map(([name, value]) => `const ${name} = ${value};\n`);
      this.emitFile({
        type: 'asset',
        fileName: 'service-worker.js',
        source: constants.join('') + code.replace('export {};', ''),
      });
    },
  };
}

// The page imports the other folders through their index.ts. They do nothing on import, and saying so
// keeps the engine out of the page's own code.
const treeshake = {
  moduleSideEffects: (id: string) =>
    !/[/\\](core|datasets|layouts)[/\\].*\.ts$|node_modules[/\\](apache-arrow|zod|fflate)[/\\]/.test(id),
};

export default defineConfig({
  root: 'notebook',
  base: './',
  logLevel: 'warn',
  publicDir: false,
  plugins: [offline()],
  // With a strict entry, no other chunk imports the worker's own module, which Safari would run a second time.
  worker: { format: 'es', rolldownOptions: { preserveEntrySignatures: 'strict' } },
  build: {
    outDir: '../dist/notebook',
    emptyOutDir: true,
    target: ['chrome123', 'firefox128', 'safari17.5'],
    chunkSizeWarningLimit: 1000,
    license: { fileName: 'licenses.md' },
    rolldownOptions: { treeshake },
  },
});
