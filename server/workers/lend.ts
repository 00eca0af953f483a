// Lets a worker call an object that stays on the main thread, where the store is.
import { type Diagnostic, FanfoldError } from '../../core/index.ts';

/** A thread's port, or a child process's channel. */
export interface Port {
  on(event: 'message', listener: (message: unknown) => void): unknown;
  postMessage(message: object, moved?: ArrayBuffer[]): unknown;
}

interface Question {
  readonly id: number;
  readonly method: string;
  readonly args: unknown[];
}

interface Reply {
  readonly id: number;
  readonly value?: unknown;
  readonly diagnostics?: readonly Diagnostic[];
  readonly bug?: unknown;
}

type Methods = Readonly<Record<string, (...args: unknown[]) => Promise<unknown>>>;

/** Every member of `lent` is an async function of plain data. Bytes that one returns are moved, not copied. */
export function lend(lent: object, port: Port): void {
  const answer = async ({ id, method, args }: Question): Promise<void> => {
    try {
      const value = await (lent as Methods)[method](...args);
      const isWhole = value instanceof Uint8Array && value.byteLength === value.buffer.byteLength;
      port.postMessage({ id, value } satisfies Reply, isWhole ? [value.buffer as ArrayBuffer] : []);
    } catch (thrown) {
      const why = thrown instanceof FanfoldError ? { diagnostics: thrown.diagnostics } : { bug: thrown };
      port.postMessage({ id, ...why } satisfies Reply);
    }
  };
  port.on('message', (question) => void answer(question as Question));
}

export function borrow<T extends object>(port: Port): T {
  const waiting = new Map<number, (reply: Reply) => void>();
  let asked = 0;
  port.on('message', (reply) => waiting.get((reply as Reply).id)?.(reply as Reply));
  const ask = async (method: string, args: unknown[]): Promise<unknown> => {
    const id = asked++;
    port.postMessage({ id, method, args } satisfies Question);
    const reply = await new Promise<Reply>((resolve) => waiting.set(id, resolve));
    waiting.delete(id);
    if (reply.diagnostics) throw new FanfoldError(reply.diagnostics);
    if ('bug' in reply) throw reply.bug;
    return reply.value;
  };
  return new Proxy({} as T, {
    // With a `then`, it would be taken for a promise.
    get: (_, method) =>
      typeof method === 'string' && method !== 'then' ? (...args: unknown[]) => ask(method, args) : undefined,
  });
}
