import { defineConfig } from 'vite';
import { ES_MODULES, launched } from './vite.launch.ts';
import { slimLibraries } from './vite.libraries.ts';

// The command is bundled, because loading its libraries file by file takes longer than most reports.
export default defineConfig({
  logLevel: 'warn',
  publicDir: false,
  plugins: [slimLibraries(), launched()],
  ssr: {
    noExternal: true,
    external: [...ES_MODULES, 'piscina', 'pg', 'better-sqlite3', 'pino', 'prom-client'],
  },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/bin',
    rolldownOptions: {
      input: {
        launch: 'server/bundle/launch.ts',
        'warm-up': 'server/bundle/warm-up.ts',
        fanfold: 'server/cli/main.ts',
        worker: 'server/workers/worker.ts',
        'sqlite-writer': 'server/tables/sqlite-writer.ts',
        hook: 'server/hooks/hook-process.ts',
      },
      // The whole of fontkit, which a folder of fonts needs, would bring its shapers into every PDF.
      external: ['fontkit'],
      // No module of ours is imported for its effects, so an index.ts brings in only what is used of it.
      treeshake: { moduleSideEffects: (id) => id.includes('node_modules') },
      output: {
        format: 'cjs',
        entryFileNames: '[name].[hash].js',
        chunkFileNames: '[name].[hash].js',
        // ASCII needs no decoding. Names and lines stay, so that a stack trace can be read.
        minify: {
          compress: false,
          mangle: false,
          codegen: { removeWhitespace: false, asciiOnly: true, legalComments: 'inline' },
        },
        comments: { jsdoc: false, annotation: false, legal: true },
      },
    },
  },
});
