import { z } from '@hono/zod-openapi';
import { BATCH_CALLS, EXIT_PLACES, type ExitBatch, parseFormat } from '../../core/index.ts';
import { ExitFolder } from '../exits/folder.ts';
import { RUNS_OWN } from '../rights/rules.ts';
import { needExit } from '../runs/allowed-exits.ts';
import { type Api } from './api.ts';
import { json, rawJson, refusal } from './openapi.ts';
import { asProblem, PageRuns } from './page-runs.ts';
import { problem } from './problem.ts';
import { BodyReader } from './read-body.ts';

/** A batch is parsed on the main thread. */
const MAX_BATCH_MIB = 16;

const description = z.object({
  name: z.string(),
  description: z.string().optional(),
  parameters: z.array(z.string()).optional().describe('What each is for. Missing if it takes any number.'),
});
const listing = z.object({
  enabled: z.boolean().describe('Whether the server has a folder of exits.'),
  exits: z.array(description.extend({ problem: z.string().optional().describe('Why it cannot be used.') })),
});
const value = z.unknown().describe('As in a JSON report.');
const batchSchema = z
  .strictObject({
    exit: z.string(),
    place: z.enum([...EXIT_PLACES, 'descriptor']),
    transaction: z.string().optional(),
    fields: z.array(
      z.strictObject({ name: z.string(), format: z.string().refine(parseFormat), writable: z.boolean() }),
    ),
    first: z.int().min(1).describe('The number of the first call.'),
    count: z.int().min(1).max(BATCH_CALLS),
    columns: z.array(z.array(value)).describe('For each field, its value in each call.'),
    carried: z.array(z.int().min(0)).default([]).describe('The fields that keep their value from call to call.'),
  })
  .refine(
    ({ fields, columns, count, carried }) =>
      columns.length === fields.length &&
      columns.every((column) => column.length === count) &&
      carried.every((n) => n < fields.length),
  );
const answer = z.object({
  changes: z.array(z.tuple([z.int(), z.int(), value])).describe('The call, the field and its new value.'),
  rejected: z.array(z.int()),
  stopped: z.int().optional(),
  failure: z
    .object({ code: z.string(), problem: z.string(), at: z.int().optional(), orLater: z.boolean().optional() })
    .optional(),
});

function batchOf(body: Uint8Array): ExitBatch {
  try {
    return batchSchema.parse(JSON.parse(new TextDecoder().decode(body))) as ExitBatch;
  } catch {
    throw problem(400, 'bad-request', 'The body is not a batch of calls, as /api/v1/openapi.json describes it.');
  }
}

/** What the notebook's page needs of exits. It sends values and gets values; the code stays here. */
export function exitRoutes(api: Api): void {
  const { settings, store } = api.services;
  const folder = settings.exits === undefined ? undefined : new ExitFolder(settings.exits, settings);
  const bodies = new BodyReader(Math.min(settings.maxBody, MAX_BATCH_MIB));
  const runs = new PageRuns(store, 2 * settings.workers);
  const exits = (): ExitFolder => {
    if (folder) return folder;
    throw problem(422, 'no-exits', 'This server has no folder of exits. Start it with fanfold serve --exits DIR.');
  };
  const unusable = refusal('The server has no folder of exits, or the exit cannot be loaded.');

  api.route(
    {
      method: 'get',
      path: '/api/v1/exits',
      rule: RUNS_OWN,
      id: 'listExits',
      summary: "The server's user exits",
      responses: { 200: json('The modules in its folder of exits.', listing) },
    },
    async () => ({ enabled: Boolean(folder), exits: (await folder?.list().catch(asProblem)) ?? [] }),
  );
  api.route(
    {
      method: 'get',
      path: '/api/v1/exits/{name}',
      rule: RUNS_OWN,
      id: 'describeExit',
      summary: 'The exit that a notebook means by a name',
      responses: { 200: json('What it says of itself.', description), 404: refusal('There is none.'), 422: unusable },
    },
    ({ params }) => exits().find(params.name).catch(asProblem),
  );
  api.route(
    {
      method: 'post',
      path: '/api/v1/exit-runs',
      rule: RUNS_OWN,
      id: 'startExitRun',
      summary: 'Start a process for the exits of one run',
      responses: {
        201: json('It ends after a minute without a batch.', z.object({ id: z.string() })),
        422: unusable,
        503: refusal('Too many are open.'),
      },
    },
    async ({ context, caller }) => {
      await needExit(caller);
      const id = await runs.start(caller.actor.name, () => exits().start());
      return context.json({ id }, 201, { Location: `/api/v1/exit-runs/${id}` });
    },
  );

  const one = { path: '/api/v1/exit-runs/{id}' };
  api.route(
    {
      ...one,
      method: 'post',
      rule: RUNS_OWN,
      id: 'callExit',
      summary: 'Call an exit for a batch of records',
      requestBody: rawJson('The calls.', batchSchema),
      responses: {
        200: json('What the exit did. Calls are counted from 0. After a failure, the run is over.', answer),
        400: refusal('The body is malformed, or the last batch is still under way.'),
        404: refusal('There is no such run or exit.'),
        413: refusal('The batch is too large.'),
        422: unusable,
      },
    },
    ({ context, params, caller }) =>
      bodies.read(context.req.raw, async (body) => {
        const batch = batchOf(body);
        await needExit(caller, batch.exit);
        return runs.call(params.id, caller.actor.name, batch, context.req.raw.signal);
      }),
  );
  api.route(
    {
      ...one,
      method: 'delete',
      rule: RUNS_OWN,
      id: 'endExitRun',
      summary: 'End a run of exits, wherever it is',
      responses: { 204: { description: 'It is gone.' } },
    },
    ({ params, caller }) => runs.end(params.id, caller.actor.name),
  );
}
