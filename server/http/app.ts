import { OpenAPIHono, z } from '@hono/zod-openapi';
import { version } from '../files/installation.ts';
import { addedFontFiles } from '../fonts/font-files.ts';
import { siteRoutes } from '../site/site-routes.ts';
import { ClientLeft } from '../workers/job.ts';
import { type RenderPool } from '../workers/pool.ts';
import { connectionRoutes } from './connection-routes.ts';
import { exitRoutes } from './exit-routes.ts';
import { loopbackOnly } from './loopback.ts';
import { notebookFiles } from './notebook-files.ts';
import { problem, Problem } from './problem.ts';
import { BodyReader } from './read-body.ts';
import { renderRoutes } from './render-routes.ts';
import { type ServerSettings } from './settings.ts';

export function createApp(pool: RenderPool, settings: ServerSettings): OpenAPIHono {
  const app = new OpenAPIHono();
  app.use(async (context, next) => {
    await next();
    context.res.headers.set('X-Content-Type-Options', 'nosniff');
  });
  app.use(loopbackOnly);

  app.use(addedFontFiles(settings.fonts));
  app.use(notebookFiles(settings.site !== undefined));
  const bodies = new BodyReader(settings.maxBody);
  app.route('/', renderRoutes(pool, bodies, settings));
  app.route('/', connectionRoutes(pool, bodies));
  app.route('/', exitRoutes(settings));
  app.route('/', siteRoutes(settings.site));
  const ready = {
    description: 'The server is ready.',
    content: { 'application/json': { schema: z.object({ status: z.literal('ok') }) } },
  };
  app.openapi(
    { method: 'get', path: '/api/health', operationId: 'health', summary: 'Readiness', responses: { 200: ready } },
    (context) => context.json({ status: 'ok' as const }, 200),
  );
  app.openAPIRegistry.registerPath({
    method: 'get',
    path: '/api/v1/openapi.json',
    operationId: 'openapi',
    summary: 'This description',
    responses: {
      200: { description: 'OpenAPI 3.1.', content: { 'application/json': { schema: { type: 'object' } } } },
    },
  });
  app.doc31('/api/v1/openapi.json', { openapi: '3.1.0', info: { title: 'Fanfold', version: version() } });

  app.notFound(({ req: { method, path } }) => {
    const matches = (other: string): boolean =>
      app.router.match(other, path)[0].some(([[, route]]) => route.method === other);
    const allowed = ['GET', 'POST', 'DELETE'].filter(matches).join(', ').replace('GET', 'GET, HEAD');
    if (allowed)
      return problem(405, 'wrong-method', `${path} takes ${allowed}, not ${method}.`, { Allow: allowed }).response();
    return problem(
      404,
      'unknown-route',
      `There is nothing at ${path}. The routes are in /api/v1/openapi.json.`,
    ).response();
  });
  app.onError((thrown, context) => {
    if (thrown instanceof Problem) return thrown.response();
    // A client that has left is no fault of ours.
    if (!(thrown instanceof ClientLeft || context.req.raw.signal.aborted)) console.error(thrown);
    return problem(500, 'internal', 'The server met a bug of its own. Its log has the details.').response();
  });
  return app;
}
