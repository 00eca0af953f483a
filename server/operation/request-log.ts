import { randomUUID } from 'node:crypto';
import { type HttpBindings } from '@hono/node-server';
import { type Context, type MiddlewareHandler } from 'hono';
import { type Services } from '../http/services.ts';
import { noteBreak } from './failures.ts';
import { log, requestIds } from './log.ts';

/** Asked every few seconds, so they are logged only when they fail. */
const PROBES = ['/api/health', '/api/v1/metrics'];
/** As nginx has it: the client left before there was an answer. */
const LEFT = 499;

declare module 'hono' {
  interface ContextVariableMap {
    /** The code of the diagnostic that a request was refused with. */
    code?: string;
  }
}

/** Hears of a failure that the adapter would print whole, and so outside the log. */
function watched(body: ReadableStream<Uint8Array>, onBreak: (thrown: unknown) => void): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  const broken = reader.closed.catch(onBreak);
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const next = await reader.read().catch(() => broken);
    if (next?.value) controller.enqueue(next.value);
    else controller.close();
  };
  return new ReadableStream(
    { pull, cancel: (reason) => reader.cancel(reason).catch(() => undefined) },
    { highWaterMark: 0 },
  );
}

function logEnd(services: Services, context: Context, started: number, known: object): void {
  const [{ outgoing }, { method, path }] = [context.env as HttpBindings, context.req];
  const [status, ms] = [outgoing.headersSent ? outgoing.statusCode : LEFT, performance.now() - started];
  const route = context.get('route') ?? (path.startsWith('/api/') || status >= 400 ? 'other' : 'page');
  services.metrics.request(method, route, status, ms / 1000);
  const isRoutine = status < 400 && (route === 'page' || PROBES.includes(route));
  const actor = context.get('caller')?.actor;
  // A parameter of the path is logged only once its sender is known, and only if it is a name.
  const { library, name }: Record<string, string | undefined> = actor ? context.req.param() : {};
  const who = { user: actor?.name, via: actor?.via };
  const outcome = { status, code: context.get('code'), cutOff: !outgoing.writableFinished || undefined };
  log[isRoutine ? 'debug' : 'info'](
    { ...known, method, route, library, name, ...who, ...outcome, ms: Math.round(ms) },
    'request',
  );
}

/** Gives each request an id, a line in the log and a place in the metrics. */
export function requestLog(services: Services): MiddlewareHandler {
  const { settings, metrics, underWay } = services;
  return (context, next) => {
    const { outgoing } = context.env as HttpBindings;
    const offered = (settings.proxies && context.req.header('X-Request-Id')) || '';
    const requestId = /^[\da-f-]{16,64}$/i.test(offered) ? offered : randomUUID();
    const [started, address] = [performance.now(), services.addressOf(context)];
    metrics.open.inc();
    outgoing.once('close', () => {
      metrics.open.dec();
      logEnd(services, context, started, { requestId, address });
    });
    const answer = async (): Promise<void> => {
      await next();
      const { headers } = context.res;
      headers.set('X-Request-Id', requestId);
      // Asking for the body would make the adapter turn a whole one into a stream.
      const body = headers.has('Transfer-Encoding') && context.res.body;
      if (!body) return;
      const onBreak = (thrown: unknown): void => {
        outgoing.destroy();
        void underWay.add(noteBreak(services, context, thrown));
      };
      context.res = new Response(watched(body, onBreak), context.res);
    };
    return underWay.add(requestIds.run(requestId, answer));
  };
}
