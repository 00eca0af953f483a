import { type RouteConfig, z } from '@hono/zod-openapi';
import { CONNECTION_ADVICE, isConnectionName, whyForbidden } from '../../core/index.ts';
import { connectionNames } from '../databases/connections.ts';
import { type Caller } from '../rights/caller.ts';
import { CONNECTION, RUNS_OWN } from '../rights/rules.ts';
import { accessOf } from '../runs/access.ts';
import { profileFor } from '../users/profiles.ts';
import { type Api, type Call } from './api.ts';
import { json, rawJson, refusal } from './openapi.ts';
import { busy, problem } from './problem.ts';
import { errandReply } from './send-errand.ts';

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
  422: refusal(
    'The connection has no URL or fails, the database or the profile refuses the query, or a limit is passed.',
  ),
  503: refusal('Too many requests are waiting.'),
};

/** What the notebook's page needs of named connections. Their URLs never leave the server. */
export function connectionRoutes(api: Api): void {
  const { pool, bodies } = api.services;
  const path = '/api/v1/connections';
  api.route(
    {
      method: 'get',
      path,
      id: 'listConnections',
      summary: "The server's connections",
      rule: RUNS_OWN,
      responses: {
        200: json(
          'The names that have a URL, and that the user may select from.',
          z.object({ connections: z.array(z.string()) }),
        ),
      },
    },
    async ({ caller }) => ({ connections: connectionNames().filter(await caller.rights.connections()) }),
  );

  const answer = async (
    wants: 'tables' | 'query',
    { context, caller, params }: Call & { caller: Caller },
  ): Promise<Response> => {
    if (!isConnectionName(params.name))
      throw problem(400, 'bad-request', `That is not a connection's name. ${CONNECTION_ADVICE}`);
    if (pool.isFull) throw busy();
    const profile = await profileFor(caller);
    const whyNoRecords = whyForbidden(profile, profile.runMode) ?? whyForbidden(profile, 'browser');
    const input = { connection: params.name, wants, whyNoRecords };
    return bodies.read(context.req.raw, (body) =>
      errandReply(context, pool, { errand: 'connection', input, body, access: accessOf(caller) }),
    );
  };
  api.route(
    {
      method: 'get',
      path: `${path}/{name}/tables`,
      id: 'listTables',
      summary: "A connection's tables and views, with their columns",
      rule: CONNECTION,
      responses: { 200: json('Those that its user may read.', tables), ...REFUSALS },
    },
    (call) => answer('tables', call),
  );
  api.route(
    {
      method: 'post',
      path: `${path}/{name}/query`,
      id: 'runQuery',
      summary: 'Run one SELECT, read-only',
      rule: CONNECTION,
      // The worker checks it.
      requestBody: rawJson('The query.', query),
      responses: { 200: json('Every value is text, so that none loses a digit.', result), ...REFUSALS },
    },
    (call) => answer('query', call),
  );
}
