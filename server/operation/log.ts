// The server's log: a line of JSON for each event, on standard error. What goes in is chosen field by field: never a
// header, a query, a body or a diagnostic's message, since any of them may hold a secret or a user's data.
import { AsyncLocalStorage } from 'node:async_hooks';
import pino from 'pino';
import { withoutSecrets } from './secrets.ts';

/** The id of the request that is being answered. */
export const requestIds = new AsyncLocalStorage<string>();

/** Where a bug is, without its message or properties, which may quote what it was working on. */
export function whereThrown(thrown: unknown): object {
  if (!(thrown instanceof Error)) return { type: typeof thrown };
  const { name, message, stack = '', code, syscall } = thrown as NodeJS.ErrnoException;
  const frames = stack.slice(stack.indexOf(message) + message.length).match(/(?<=^ +at ).*$/gm) ?? [];
  return { type: name, code, syscall, stack: frames };
}

export const log = pino(
  {
    level: 'warn',
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    mixin: () => ({ requestId: requestIds.getStore() }),
    serializers: { err: whereThrown, printed: withoutSecrets },
  },
  // The process waits for this stream before it ends, so no line is lost.
  process.stderr,
);
