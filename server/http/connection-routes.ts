import { OpenAPIHono, type RouteConfig, z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { CONNECTION_ADVICE, isConnectionName } from '../../core/index.ts';
import { connectionNames } from '../databases/connections.ts';
import { type ConnectionTask } from '../workers/messages.ts';
import { type RenderPool } from '../workers/pool.ts';
import { json, refusal } from './openapi.ts';
import { busy, problem } from './problem.ts';
import { type BodyReader } from './read-body.ts';
import { replyOf, reportOf } from './reply.ts';

const described = { name: z.string(), description: z.string().optional() };
const inQuery = z.string().describe('Its name in a query.');
const tables = z.object({
  type: z.string(),
  tables: z.array(
    z.object({
      ...described,
      sql: inQuery,
      view: z.boolean(),
      columns: z.array(z.object({ ...described, sql: inQuery, type: z.string(), key: z.boolean().optional() })),
    }),
  ),
});
const value = z.string().nullable();
const query = z.object({
  sql: z.string().describe('One SELECT, in which :NAME stands for a parameter.'),
  parameters: z.record(z.string(), z.object({ format: z.string().describe('Such as N7.2 or D.'), value })).optional(),
  columnsOnly: z.boolean().optional().describe('Check the query and give its columns, without running it.'),
});
const result = z.object({
  columns: z.array(z.object({ ...described, type: z.string(), list: z.boolean().optional() })),
  rows: z.array(z.array(z.union([value, z.array(value)]))),
});

const REFUSALS: RouteConfig['responses'] = {
  400: refusal('The name or the body is malformed.'),
  413: refusal('The request is too large.'),
  422: refusal('The connection has no URL or fails, the database refuses the query, or a limit is passed.'),
  503: refusal('Too many requests are waiting.'),
};

/** What the notebook's page needs of named connections. Their URLs never leave the server. */
export function connectionRoutes(pool: RenderPool, bodies: BodyReader): OpenAPIHono {
  const routes = new OpenAPIHono();
  const list = { method: 'get', path: '/api/v1/connections', operationId: 'listConnections' } as const;
  const names = json('The names that have a URL.', z.object({ connections: z.array(z.string()) }));
  routes.openapi({ ...list, summary: "The server's connections", responses: { 200: names } }, (context) =>
    context.json({ connections: connectionNames() }, 200, { 'Cache-Control': 'no-store' }),
  );

  const add = (wants: ConnectionTask['wants'], route: Omit<RouteConfig, 'path'>): void => {
    const request = { params: z.object({ name: z.string() }), ...route.request };
    const responses = { ...route.responses, ...REFUSALS };
    // Registered apart from its handler, since the body is checked in the worker.
    routes.openAPIRegistry.registerPath({
      ...route,
      path: `${list.path}/{name}/${wants}`,
      request,
      responses,
    });
    routes.on(route.method, `${list.path}/:name/${wants}`, (context: Context) => {
      const connection = context.req.param('name') ?? '';
      if (!isConnectionName(connection))
        throw problem(400, 'bad-request', `That is not a connection's name. ${CONNECTION_ADVICE}`);
      if (pool.isFull) throw busy();
      return bodies.read(context.req.raw, async (body) =>
        replyOf(context, await reportOf(context, pool, { connection, wants, body }), {
          'Content-Type': 'application/json',
        }),
      );
    });
  };
  add('tables', {
    method: 'get',
    operationId: 'listTables',
    summary: "A connection's tables and views, with their columns",
    responses: { 200: json('Those that its user may read.', tables) },
  });
  add('query', {
    method: 'post',
    operationId: 'runQuery',
    summary: 'Run one SELECT, read-only',
    request: { body: { ...json('The query.', query), required: true } },
    responses: { 200: json('Every value is text, so that none loses a digit.', result) },
  });
  return routes;
}
