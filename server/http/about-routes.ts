import { z } from '@hono/zod-openapi';
import { version } from '../files/installation.ts';
import { ANYONE } from '../rights/rules.ts';
import { type Api } from './api.ts';
import { json, refusal } from './openapi.ts';
import { storeLost } from './problem.ts';

export function aboutRoutes(api: Api): void {
  api.open(
    {
      method: 'get',
      path: '/api/health',
      id: 'health',
      summary: 'Readiness',
      rule: ANYONE,
      responses: {
        200: json('The server is ready.', z.object({ status: z.literal('ok') })),
        503: refusal('The store is lost.'),
      },
    },
    async () => {
      const trouble = await api.services.storeTrouble();
      return trouble ? storeLost(trouble).response() : { status: 'ok' };
    },
  );

  api.app.openAPIRegistry.registerComponent('securitySchemes', 'token', { type: 'http', scheme: 'bearer' });
  let document: object | undefined;
  api.open(
    {
      method: 'get',
      path: '/api/v1/openapi.json',
      id: 'openapi',
      summary: 'This description. The x-rule of each route says who may use it.',
      rule: ANYONE,
      responses: { 200: json('OpenAPI 3.1.', z.looseObject({})) },
    },
    () =>
      (document ??= api.app.getOpenAPI31Document({
        openapi: '3.1.0',
        info: { title: 'Fanfold', version: version() },
        security: api.services.settings.team ? [{ token: [] }] : [],
      })),
  );
}
