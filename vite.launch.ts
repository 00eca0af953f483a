// Makes the bundled command start through server/bundle/launch.ts, and fills its cache of compiled code.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { parseSync, type Plugin, type Rolldown, Visitor } from 'vite';

/** Packages that stay outside the bundle and are ES modules, which a chunk cannot load by `require`. */
export const ES_MODULES = ['harfbuzzjs', '@sqlite.org/sqlite-wasm'];

const LAZY_CHUNK = /Promise\.resolve\(\)(?=\.then\(\(\) => [^"\n]*require\("\.\/([^"]+)"\))/g;

type Chunks = Readonly<Record<string, Rolldown.RenderedChunk | undefined>>;

function esModulesOf(name: string, chunks: Chunks): string[] {
  const reached = new Set([name]);
  for (const each of reached) for (const next of chunks[each]?.imports ?? []) reached.add(next);
  return ES_MODULES.filter((each) => reached.has(each));
}

/** A chunk that is loaded on demand waits for the ES modules that it needs. */
function withEsModulesFirst(code: string, chunks: Chunks): string {
  return code.replace(LAZY_CHUNK, (found, name: string) => {
    const imports = esModulesOf(name, chunks).map((each) => `require.import("${each}")`);
    return imports.length ? `Promise.all([${imports.join(', ')}])` : found;
  });
}

function withLentImport(code: string): string {
  if (!code.includes('import(')) return code;
  const starts: number[] = [];
  new Visitor({ ImportExpression: ({ start }) => void starts.push(start) }).visit(parseSync('chunk.js', code).program);
  return [0, ...starts].map((from, i) => code.slice(from, starts[i])).join('require.');
}

export function launched(): Plugin {
  return {
    name: 'launched',
    renderChunk: (code, { name }, _, { chunks }) =>
      name === 'launch' ? null : withLentImport(withEsModulesFirst(code, chunks)),

    generateBundle(_, bundle) {
      const entries = Object.values(bundle).filter(
        (each): each is Rolldown.OutputChunk => 'isEntry' in each && each.isEntry,
      );
      const launcher = entries.find(({ name }) => name === 'launch') ?? this.error('There is no entry named launch.');
      const emit = (fileName: string, source: string): string => this.emitFile({ type: 'asset', fileName, source });
      for (const { name, fileName } of entries.filter((entry) => entry !== launcher))
        emit(`${name}.js`, `#!/usr/bin/env node\n${launcher.code}\nmodule.exports = launch("./${fileName}");\n`);
      delete bundle[launcher.fileName];
      for (const chunk of Object.values(bundle))
        if (chunk.type === 'chunk')
          chunk.code = `(function (exports, require, module, __filename, __dirname) {${chunk.code}\n})\n`;
      emit('package.json', '{ "type": "commonjs" }\n');
    },

    writeBundle({ dir = '' }) {
      const env = { ...process.env, NODE_OPTIONS: '' };
      execFileSync(process.execPath, [join(dir, 'warm-up.js')], { env, stdio: 'inherit' });
    },
  };
}
