// The process of one call of a hook.
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import type { HookAnswer, HookOrder } from './events.ts';

function answer(reply: HookAnswer): void {
  // What it has printed comes first, since the answer is the end of this process.
  process.stdout.write('', () => process.stderr.write('', () => process.send?.(reply)));
}

function fail(thrown: unknown): void {
  answer({ problem: `threw ${thrown instanceof Error ? String(thrown) : inspect(thrown)}` });
}

async function carryOut({ file, event }: HookOrder): Promise<HookAnswer> {
  const { default: hook } = (await import(pathToFileURL(file).href)) as { default?: unknown };
  if (typeof hook !== 'function') return { problem: 'has no function as its default export' };
  const returned: unknown = event && (await (hook as (event: object) => unknown)(event));
  if (returned === undefined) return {};
  // JSON would turn a function, or a key whose value is undefined, into nothing, which means consent.
  const isPlain = typeof returned === 'object' && returned !== null && Object.keys(returned).length === 1;
  return isPlain && typeof Object.values(returned)[0] === 'string' ? { returned } : { returned: inspect(returned) };
}

process.on('uncaughtException', fail);
process.on('disconnect', () => process.exit(1));
process.once('message', (order: HookOrder) => void carryOut(order).then(answer, fail));
