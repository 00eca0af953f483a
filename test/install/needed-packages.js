import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { parseSync } from 'vite';

/** What Fanfold starts by its path, beside the package's exports. */
const STARTED = ['dist/lib/server/exits/supervisor.js', 'dist/lib/server/exits/thread.js'];
const BUNDLE_LOADS = /(?<![\w$.])require(?:\.import)?\("([^".][^"]*)"\)/g;

function importsOf(path) {
  const text = readFileSync(path, 'utf8');
  const { staticImports, staticExports, dynamicImports } = parseSync(path, text).module;
  return [
    ...[...staticImports, ...staticExports.flatMap(({ entries }) => entries)].map((each) => each.moduleRequest?.value),
    ...dynamicImports.map(({ moduleRequest: { start, end } }) => /^['"](.*)['"]$/.exec(text.slice(start, end))?.[1]),
  ].filter(Boolean);
}

/** The packages that the built library and command in `root` can load. Any other is bundled, or not used. */
export function neededPackages(root) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = [...Object.values(exports).flatMap((each) => each.default ?? []), ...STARTED];
  const [files, names] = [new Set(entries.map((path) => join(root, path))), []];
  for (const file of files) {
    for (const name of importsOf(file))
      if (name.startsWith('.')) files.add(join(dirname(file), name));
      else names.push(name);
  }
  for (const file of readdirSync(join(root, 'dist/bin')).filter((name) => name.endsWith('.js')))
    for (const [, name] of readFileSync(join(root, 'dist/bin', file), 'utf8').matchAll(BUNDLE_LOADS)) names.push(name);
  const packages = names.filter((name) => !isBuiltin(name)).map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)[0]);
  return [...new Set(packages)].sort();
}
