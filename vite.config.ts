import { defineConfig } from 'vite';
import { ES_MODULES, launched } from './vite.launch.ts';

// The command is bundled, because loading its libraries file by file takes longer than most reports.
export default defineConfig({
  logLevel: 'warn',
  publicDir: false,
  plugins: [launched()],
  ssr: {
    noExternal: true,
    external: [...ES_MODULES, 'fontkit', 'pdfkit', 'piscina', 'pg', 'better-sqlite3', 'pino', 'prom-client'],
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
      // Node would scan the libraries' documentation at each start.
      output: {
        format: 'cjs',
        entryFileNames: '[name].[hash].js',
        chunkFileNames: '[name].[hash].js',
        comments: { jsdoc: false, annotation: false, legal: true },
      },
    },
  },
});
