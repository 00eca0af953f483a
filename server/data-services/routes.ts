import { type RouteConfig, z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { kebabCase, OVER_LIMIT } from '../../core/index.ts';
import { type Api, type Call } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { problem, Problem } from '../http/problem.ts';
import { reportIn } from '../http/reply.ts';
import { errandReply } from '../http/send-errand.ts';
import { mainFault } from '../operation/error-log.ts';
import { problemFor } from '../operation/failures.ts';
import { type Caller } from '../rights/caller.ts';
import { notebook } from '../rights/rules.ts';
import { prepareRun, runPlace } from '../runs/prepare-run.ts';
import { submitRun } from '../runs/submit-run.ts';
import { OverLimit } from '../workers/job.ts';
import { closeCursor, firstAnswer, nextAnswer, orderFor, type ServiceAddress } from './answers.ts';
import { type Answer } from './lines.ts';
import { type Asked, callOrder, queryIn, textInputs } from './read-call.ts';
import { answer, CALL_REFUSALS, callBody, callOptions, PAGE_REFUSALS, pageSize } from './shapes.ts';
import { LIMIT_PASSED, type Mode, USUAL_PAGE_SIZE } from './terms.ts';

type Params = Call['params'];

const path = '/api/v1/libraries/{library}/notebooks/{name}/services/{transaction}';
const rule = notebook('run');
const LIMIT_CODES = [LIMIT_PASSED, OVER_LIMIT, 'limit'];
const [versionOnly, pageQuery] = [callOptions.pick({ version: true }), z.object({ pageSize: pageSize.optional() })];

const INPUTS = {
  name: 'inputs',
  in: 'query',
  description: 'One parameter input.NAME for each input field.',
  style: 'form',
  explode: true,
  schema: { type: 'object', additionalProperties: { type: 'string' } },
} as const;

function parameters({ shape }: z.ZodObject): NonNullable<RouteConfig['parameters']> {
  return Object.entries(shape).map(([name, each]) => {
    const schema: object = z.toJSONSchema(each as z.ZodType, { target: 'openapi-3.0' });
    return { name, in: 'query', schema };
  });
}

function refusals(words: Readonly<Record<number, string>>): RouteConfig['responses'] {
  return Object.fromEntries(Object.entries(words).map(([status, description]) => [status, refusal(description)]));
}

function addressIn({ library, name, transaction }: Params, version?: number): ServiceAddress {
  return { library, name, transaction, version };
}

/** The transaction is a part of the address here, and the time may run out after the worker's first piece. */
function inOwnTerms(thrown: unknown): never {
  if (thrown instanceof OverLimit) throw problem(422, 'limit', thrown.message);
  const isUnknown = thrown instanceof Problem && thrown.diagnostics[0].code === 'unknown-transaction';
  throw isUnknown ? new Problem(404, thrown.diagnostics) : thrown;
}

function callRoutes(api: Api): void {
  const { services } = api;
  const { settings } = services;
  const runner = { ...services, place: runPlace(settings) };
  const respond = async (context: Context, mode: Mode, answering: () => Promise<Answer>): Promise<Response> => {
    try {
      const { outcome, json: body } = await answering().catch(inOwnTerms);
      services.metrics.serviceAnswers.inc({ mode, outcome });
      return new Response(body, { headers: { 'Content-Type': 'application/json' } });
    } catch (thrown) {
      const known = await problemFor(services, context, thrown);
      const { code } = mainFault(known.diagnostics);
      const outcome = LIMIT_CODES.includes(code) ? LIMIT_PASSED : undefined;
      context.set('code', code);
      services.metrics.serviceAnswers.inc({ mode, outcome: outcome ?? 'failed' });
      return known.response({ outcome });
    }
  };
  const call = (context: Context, caller: Caller, params: Params, asked: Asked): Promise<Response> => {
    const { mode = 'direct', pageSize: size = USUAL_PAGE_SIZE } = asked;
    const address = addressIn(params, asked.version);
    const order = callOrder(address, asked);
    // Nobody would get the cursor.
    if (mode === 'context' && context.req.method === 'HEAD')
      throw problem(405, 'wrong-method', 'A call in context mode takes GET or POST.', { Allow: 'GET, POST' });
    return respond(context, mode, async () => {
      const { body } = reportIn(await submitRun(caller, runner, order, context.req.raw.signal));
      return firstAnswer(caller, body, mode === 'context' ? { address, settings, pageSize: size } : undefined);
    });
  };

  const records = json("Records. The service's own openapi.json has their fields.", answer);
  const calling = { path, rule, responses: { 200: records, ...refusals(CALL_REFUSALS) } };
  api.route(
    {
      ...calling,
      method: 'get',
      id: 'getService',
      summary: 'Call a saved transaction as a data service',
      parameters: [INPUTS, ...parameters(callOptions)] as RouteConfig['parameters'],
    },
    ({ context, caller, params }) => call(context, caller, params, queryIn(context, callBody)),
  );
  api.route(
    {
      ...calling,
      method: 'post',
      id: 'postService',
      summary: 'Call a saved transaction as a data service, with its inputs as JSON',
      parameters: parameters(versionOnly),
      body: callBody,
    },
    ({ context, caller, params, body }) => {
      const { version = body.version } = queryIn(context, versionOnly);
      if (version !== (body.version ?? version))
        throw problem(400, 'bad-request', 'version has one value in the query and another in the body.');
      return call(context, caller, params, { ...body, version });
    },
  );

  const cursor = { path: `${path}/cursors/{cursor}`, rule };
  api.route(
    {
      ...cursor,
      method: 'get',
      id: 'getServicePage',
      summary: 'The next page of a fixed result',
      parameters: parameters(pageQuery),
      responses: { 200: records, ...refusals(PAGE_REFUSALS) },
    },
    ({ context, caller, params }) => {
      const wanted = { ...queryIn(context, pageQuery), cursor: params.cursor };
      return respond(context, 'context', () => nextAnswer(caller, runner.place, addressIn(params), wanted));
    },
  );
  api.route(
    {
      ...cursor,
      method: 'delete',
      id: 'closeServiceCursor',
      summary: 'Drop a fixed result',
      responses: { 204: { description: 'It is gone.' } },
    },
    ({ caller, params }) => closeCursor(caller, addressIn(params), params.cursor),
  );
}

function describingRoutes(api: Api): void {
  const { settings, pool } = api.services;
  const place = runPlace(settings);
  const documents = [
    ['openapi', 'openapi.json', 'application/json', "A data service's own OpenAPI document"],
    ['client', 'client.ts', 'text/plain; charset=utf-8', "A data service's typed client, in TypeScript"],
  ] as const;
  for (const [wants, file, mediaType, summary] of documents) {
    const route = {
      method: 'get',
      path: `${path}/${file}`,
      rule,
      id: wants === 'client' ? 'getServiceClient' : 'describeService',
      summary,
      description: 'With inputs, SQL finds the records that the types of its columns are inferred from.',
      parameters: [INPUTS, ...parameters(versionOnly)] as RouteConfig['parameters'],
      responses: {
        200: { description: 'The text.', content: { [mediaType.split(';')[0]]: {} } },
        ...refusals({ 404: CALL_REFUSALS[404], 422: 'A fault in the notebook, or the profile forbids it.' }),
      },
    } as const;
    api.route(route, async ({ context, caller, params }) => {
      const asked = queryIn(context, callBody.pick({ version: true, inputs: true }));
      const order = orderFor(addressIn(params, asked.version), { inputs: textInputs(asked) });
      const { task, lent } = await prepareRun(caller, place, order);
      const server = (settings.publicUrl ?? new URL(context.req.url).origin).replace(/\/$/, '');
      const input = { task, wants, server, version: asked.version };
      const name = `${kebabCase(params.transaction).replace(/[^\w-]/g, '_')}-client.ts`;
      return errandReply(
        context,
        pool,
        { errand: 'describeService', input, ...lent },
        {
          'Content-Type': mediaType,
          ...(wants === 'client' && { 'Content-Disposition': `attachment; filename="${name}"` }),
        },
      ).catch(inOwnTerms);
    });
  }
}

export function dataServiceRoutes(api: Api): void {
  callRoutes(api);
  describingRoutes(api);
}
