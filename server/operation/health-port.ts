// All the HTTP that a worker has. It has no logins, so it is on loopback only.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { fault } from '../../core/index.ts';
import { codeOf, reasonOf } from '../files/read-file.ts';
import { loopbackOnly } from '../http/loopback.ts';
import { Problem, problem, storeLost } from '../http/problem.ts';
import { type Metrics } from './metrics.ts';

export const HEALTH_HOST = '127.0.0.1';

export async function openHealthPort(
  port: number,
  { registry }: Metrics,
  storeTrouble: () => Promise<string | undefined>,
): Promise<Server> {
  const app = new Hono()
    .use(loopbackOnly)
    .get('/api/health', async (context) => {
      const trouble = await storeTrouble();
      return trouble ? storeLost(trouble).response() : context.json({ status: 'ok' });
    })
    .get('/api/v1/metrics', async (context) =>
      context.body(await registry.metrics(), 200, { 'Content-Type': registry.contentType }),
    )
    .notFound(() => problem(404, 'unknown-route', 'A worker has only /api/health and /api/v1/metrics.').response())
    .onError((thrown) =>
      (thrown instanceof Problem ? thrown : problem(500, 'internal', 'The worker met a bug of its own.')).response(),
    );
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer((request, response) => void listener(request, response));
  await once(server.listen(port, HEALTH_HOST), 'listening').catch((thrown) => {
    const reason = codeOf(thrown) === 'EADDRINUSE' ? 'it is in use. Choose another' : reasonOf(thrown);
    throw fault('cannot-listen', `Cannot listen on port ${port}: ${reason}.`);
  });
  return server;
}
