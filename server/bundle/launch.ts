// Loads the bundled command's chunks with V8's compiled code, since compiling them takes longer than most reports. Each
// is a CommonJS module in a function, because Node 20 has no such cache for ES modules. This file is in every entry, so it imports nothing of ours.
import { isAscii } from 'node:buffer';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

/** Inside the installation, so whoever can write it can write the code too. A chunk's name holds its content's hash. */
const CACHE = join(__dirname, 'compiled', `${process.version}-${process.arch}`);
const CHUNK = /^\.\/[\w.-]+\.[\w-]{8}\.js$/;

const chunks = new Map<string, { exports: object; script: Script }>();
const imported = new Map<string, unknown>();

function cachedDataOf(name: string): Buffer | undefined {
  try {
    return readFileSync(join(CACHE, `${name}.bin`));
  } catch {
    return undefined;
  }
}

/** V8 passes over data that is cut short, or was made under other flags. */
function compile(name: string): Script {
  const filename = join(__dirname, name);
  const bytes = readFileSync(filename);
  return new Script(bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8'), { filename, cachedData: cachedDataOf(name) });
}

/** The first run under a release of Node leaves its cache, in which a script has every function that has run. */
function keepCompiled(): void {
  let draft: string | undefined;
  try {
    mkdirSync(dirname(CACHE), { recursive: true, mode: 0o755 });
    mkdirSync(`${CACHE}.${process.pid}`, { mode: 0o755 });
    draft = `${CACHE}.${process.pid}`;
    for (const name of readdirSync(__dirname).filter((each) => CHUNK.test(`./${each}`))) {
      const script = chunks.get(`./${name}`)?.script ?? compile(name);
      writeFileSync(join(draft, `${name}.bin`), script.createCachedData(), { mode: 0o644 });
    }
    renameSync(draft, CACHE);
  } catch {
    // The installation is read-only, or another run was first.
    if (draft) rmSync(draft, { recursive: true, force: true });
  }
}

function load(name: string): unknown {
  if (!CHUNK.test(name)) return imported.get(name) ?? module.require(name);
  let chunk = chunks.get(name);
  if (chunk) return chunk.exports;
  chunks.set(name, (chunk = { exports: Object.create(null) as object, script: compile(name) }));
  try {
    const evaluate = chunk.script.runInThisContext() as (...given: unknown[]) => void;
    evaluate(chunk.exports, load, chunk, join(__dirname, name), __dirname);
  } catch (thrown) {
    chunks.delete(name);
    throw thrown;
  }
  // A bare object is a hash table, which is quick to fill. This makes it one that compiled code reads quickly.
  for (const name in Object.create(chunk.exports)) if (name) break;
  return chunk.exports;
}

/** A script that comes from the cache cannot `import()`, so the build has it call this. */
load.import = async (name: string): Promise<unknown> => {
  const namespace = (await import(name)) as { default?: unknown };
  imported.set(name, namespace.default ?? namespace);
  return namespace;
};

/** Runs an entry's chunk, and returns its exports. */
export function launch(name: string): unknown {
  // Node's options may hold V8's flags, whose compiled code would be of no use to other runs.
  if (!process.execArgv.length && !process.env.NODE_OPTIONS && !existsSync(CACHE)) process.once('exit', keepCompiled);
  return load(name);
}
