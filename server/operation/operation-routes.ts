import { z } from '@hono/zod-openapi';
import { type Api } from '../http/api.ts';
import { json } from '../http/openapi.ts';
import { ADMINISTRATOR, METRICS } from '../rights/rules.ts';
import { timestamp } from '../store/store.ts';
import { technicalOf } from './technical.ts';

export function operationRoutes(api: Api): void {
  const { metrics, pool, hooks, settings } = api.services;
  const startedAt = timestamp();
  api.route(
    {
      method: 'get',
      path: '/api/v1/metrics',
      rule: METRICS,
      id: 'metrics',
      summary: "This process's metrics, for Prometheus",
      responses: { 200: { description: 'The text format.', content: { 'text/plain': { schema: z.string() } } } },
    },
    async ({ context }) =>
      context.body(await metrics.registry.metrics(), 200, { 'Content-Type': metrics.registry.contentType }),
  );

  api.route(
    {
      method: 'get',
      path: '/api/v1/technical',
      rule: ADMINISTRATOR,
      id: 'technical',
      summary: 'Versions, the store, the load and the settings in use',
      responses: { 200: json('No secret is among them.', z.looseObject({ version: z.string() })) },
    },
    async ({ caller }) => ({
      ...(await technicalOf(caller)),
      server: { startedAt, memory: process.memoryUsage.rss(), ...pool.load, hooks: await hooks.names() },
      settings: settings.inUse,
    }),
  );
}
