// The thread in which a run's exits are loaded and called.
import { writeSync } from 'node:fs';
import { sep } from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { type MessagePort, workerData } from 'node:worker_threads';
import type { Exit } from '../../core/index.ts';
import { makeCalls, WrongResult } from './calls.ts';
import { failed, LOADING, NO_CALL, type Order, type Reply } from './messages.ts';

const MAX_MESSAGE = 500;

const { progress, port } = workerData as { progress: Int32Array; port: MessagePort };
let folder = '';
/** An error from a timer or a promise that nobody awaits. It ends the calls under way, or else the next ones. */
const stray = new Promise<never>((_, reject) => process.on('uncaughtException', reject));
stray.catch(() => undefined);

/** A thread's own streams pass their text on later, and so lose the lines that explain a crash or a hang. */
function printAtOnce(chunk: Buffer, _: unknown, done: () => void): void {
  for (let at = 0; at < chunk.length;) {
    try {
      at += writeSync(2, chunk, at);
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== 'EAGAIN') break;
      Atomics.wait(progress, 0, Atomics.load(progress, 0), 1);
    }
  }
  done();
}

/** What was thrown, and where in the folder. The folder's own path is none of a client's business. */
function thrownText(thrown: unknown): string {
  const prefixes = [`${pathToFileURL(folder).href}/`, folder + sep];
  const relative = (text: string): string => prefixes.reduce((rest, prefix) => rest.replaceAll(prefix, ''), text);
  const text = relative(thrown instanceof Error ? String(thrown) : inspect(thrown, { breakLength: Infinity }));
  const frames = (thrown instanceof Error && String(thrown.stack).match(/^ +at .*$/gm)) || [];
  const own = frames.flatMap((frame) => prefixes.flatMap((prefix) => frame.split(prefix).slice(1)));
  const line = /^(.*?):(\d+)/.exec(own[0] ?? '');
  const short = text.length > MAX_MESSAGE ? `${text.slice(0, MAX_MESSAGE)}…` : text;
  return short.replace(/\.?\s*$/, '') + (line ? ` (${line[1]}, line ${line[2]})` : '');
}

function problemOf(thrown: unknown): string {
  const text = thrownText(thrown);
  const isModuleAsScript = /^SyntaxError: (Unexpected token 'export'|Cannot use import statement)/.test(text);
  return `threw ${text}${isModuleAsScript ? '. Node takes it for CommonJS here, so name it .mjs' : ''}`;
}

async function load(file: string): Promise<{ exit: Exit<unknown[]>; about: Reply['about'] }> {
  const loaded = (await import(pathToFileURL(file).href)) as Record<string, unknown>;
  // In CommonJS, the exports are properties of the default one.
  const exports = { ...(typeof loaded.default === 'string' ? {} : (loaded.default as object)), ...loaded };
  const { default: exit, description, parameters } = exports as Record<string, unknown>;
  if (typeof exit !== 'function') throw new WrongResult('has no function as its default export');
  if (description !== undefined && typeof description !== 'string')
    throw new WrongResult('exports a description that is not text');
  if (parameters !== undefined && !(Array.isArray(parameters) && parameters.every((each) => typeof each === 'string')))
    throw new WrongResult('exports parameters that are not a list of texts');
  return { exit: exit as Exit<unknown[]>, about: { description, parameters } };
}

async function carryOut({ module, batch }: Order): Promise<Reply> {
  const reply = { changes: [], rejected: [] };
  const work = async (): Promise<Reply> => {
    Atomics.store(progress, 0, LOADING);
    const { exit, about } = await load(module.file);
    if (batch) {
      await makeCalls(exit, batch, reply, progress);
      Atomics.store(progress, 0, NO_CALL);
    }
    // A rejection that the exit did not await shows only now.
    await setImmediate();
    return batch ? reply : { ...reply, about };
  };
  folder = module.folder;
  try {
    return await Promise.race([stray, Promise.resolve().then(work)]);
  } catch (thrown) {
    const [code, problem] =
      thrown instanceof WrongResult ? ['exit-result', thrown.message] : ['exit-failed', problemOf(thrown)];
    return { ...failed(code, problem, Atomics.load(progress, 0)), ...reply };
  }
}

for (const name of ['stdout', 'stderr'])
  Object.defineProperty(process, name, { value: new Writable({ write: printAtOnce }) });

port.on('message', (order: string) => {
  void carryOut(JSON.parse(order) as Order).then((reply) => {
    Atomics.store(progress, 0, NO_CALL);
    port.postMessage(JSON.stringify(reply));
  });
});
port.postMessage('ready');
