import { defineConfig } from 'vite';

// The command is bundled, because loading its libraries file by file takes longer than most reports.
export default defineConfig({
  logLevel: 'warn',
  publicDir: false,
  ssr: {
    noExternal: true,
    external: [
      'harfbuzzjs',
      'fontkit',
      'pdfkit',
      'piscina',
      'pg',
      'better-sqlite3',
      'pino',
      'prom-client',
      '@sqlite.org/sqlite-wasm',
    ],
  },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/bin',
    rolldownOptions: {
      input: {
        fanfold: 'server/cli/main.ts',
        worker: 'server/workers/worker.ts',
        'sqlite-writer': 'server/tables/sqlite-writer.ts',
        hook: 'server/hooks/hook-process.ts',
      },
      // Node would scan the libraries' documentation at each start.
      output: {
        entryFileNames: '[name].js',
        chunkFileNames: '[name]-[hash].js',
        comments: { jsdoc: false, annotation: false, legal: true },
      },
    },
  },
});
