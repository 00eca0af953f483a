import { OpenAPIHono, z } from '@hono/zod-openapi';
import { type Site } from '../../core/index.ts';

/** Gives the notebook page the site, so that it prints what the server does. */
export function siteRoutes(site: Site | undefined): OpenAPIHono {
  const routes = new OpenAPIHono();
  const body = (site?.tree ?? { fanfoldSite: '1' }) as Record<string, string>;
  routes.openapi(
    {
      method: 'get',
      path: '/api/v1/site',
      operationId: 'site',
      summary: "The site's standard title and look",
      responses: {
        200: {
          description: 'The site file as JSON, with its logos as data: URLs. Without --site, it has no layout.',
          content: { 'application/json': { schema: z.looseObject({}) } },
        },
      },
    },
    (context) => context.json(body, 200, { 'Cache-Control': 'no-cache' }),
  );
  return routes;
}
