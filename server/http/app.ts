import { type OpenAPIHono } from '@hono/zod-openapi';
import { addedFontFiles } from '../fonts/font-files.ts';
import { mainFault } from '../operation/error-log.ts';
import { problemFor } from '../operation/failures.ts';
import { needStoreFile } from '../operation/readiness.ts';
import { requestLog } from '../operation/request-log.ts';
import { securityHeaders } from '../operation/security-headers.ts';
import { embedding } from '../sign-in/embedding.ts';
import { guard } from '../sign-in/guard.ts';
import { Api } from './api.ts';
import { notebookFiles } from './notebook-files.ts';
import { problem } from './problem.ts';
import { BodyReader } from './read-body.ts';
import { ROUTES } from './routes.ts';
import { type Services } from './services.ts';

/** JSON is parsed on the main thread. */
const MAX_JSON_MIB = 16;

export function createApp(services: Services): OpenAPIHono {
  const { settings } = services;
  const api = new Api(services, new BodyReader(Math.min(settings.maxBody, MAX_JSON_MIB)));
  const { app } = api;
  app.use(requestLog(services));
  app.use(securityHeaders(settings));
  app.use(embedding(settings));
  app.use(guard(settings));

  app.use(addedFontFiles(settings.fonts));
  app.use(notebookFiles(settings.team));
  app.use(needStoreFile(services.store));
  for (const addRoutes of ROUTES) addRoutes(api);

  app.notFound(({ req: { method, path } }) => {
    const matches = (other: string): boolean =>
      app.router.match(other, path)[0].some(([[, route]]) => route.method === other);
    const allowed = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].filter(matches).join(', ').replace('GET', 'GET, HEAD');
    if (allowed)
      return problem(405, 'wrong-method', `${path} takes ${allowed}, not ${method}.`, { Allow: allowed }).response();
    return problem(
      404,
      'unknown-route',
      `There is nothing at ${path}. The routes are in /api/v1/openapi.json.`,
    ).response();
  });
  app.onError(async (thrown, context) => {
    const known = await problemFor(services, context, thrown);
    context.set('code', mainFault(known.diagnostics).code);
    return known.response();
  });
  return app;
}
