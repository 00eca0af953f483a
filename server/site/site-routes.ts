import { z } from '@hono/zod-openapi';
import { type Api } from '../http/api.ts';
import { SIGNED_IN } from '../rights/rules.ts';

/** Gives the notebook page the site, so that it prints what the server does. */
export function siteRoutes(api: Api): void {
  const { site } = api.services.settings;
  const body = (site?.tree ?? { fanfoldSite: '1' }) as Record<string, string>;
  api.route(
    {
      method: 'get',
      path: '/api/v1/site',
      rule: SIGNED_IN,
      id: 'site',
      summary: "The site's standard title and look",
      responses: {
        200: {
          description: 'The site file as JSON, with its logos as data: URLs. Without --site, it has no layout.',
          content: { 'application/json': { schema: z.looseObject({}) } },
        },
      },
    },
    ({ context }) => context.json(body, 200, { 'Cache-Control': 'no-cache' }),
  );
}
