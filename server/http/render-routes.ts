import { type Context } from 'hono';
import { FORMATS } from '../../layouts/index.ts';
import { type Caller } from '../rights/caller.ts';
import { notebook, RUNS_OWN } from '../rights/rules.ts';
import { runPlace, type RunOrder } from '../runs/prepare-run.ts';
import { submitRun } from '../runs/submit-run.ts';
import { type Api } from './api.ts';
import {
  CHECK_PARAMETERS,
  CHECK_RESPONSES,
  FILES_BODY,
  GENERATE_PARAMETERS,
  GENERATE_RESPONSES,
  NOTEBOOK_BODY,
  refusal,
  RENDER_PARAMETERS,
  RENDER_RESPONSES,
} from './openapi.ts';
import { busy } from './problem.ts';
import { renderChoices, versionIn } from './render-query.ts';
import { replyOf, reportIn } from './reply.ts';

const PROGRAM = { extension: 'ts', mediaType: 'text/plain; charset=utf-8' };
const SCREEN = { extension: 'pages', mediaType: 'application/vnd.fanfold.screen' };

/** A report has the notebook page's origin, so whatever its data holds, nothing in it may run or be fetched. */
const REPORT_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'";

/** Only letters, digits and hyphens of a name reach the header. Those beyond ASCII go in as RFC 8187 spells them. */
function disposition(kind: string, name: string, extension: string): string {
  const plain = name.replace(/[^\w-]+/g, '_').slice(0, 100);
  const whole = [...name.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '_')].slice(0, 100).join('');
  const extended = whole === plain ? '' : `; filename*=UTF-8''${encodeURIComponent(whole)}.${extension}`;
  return `${kind}; filename="${plain}.${extension}"${extended}`;
}

const VERSION = {
  name: 'version',
  in: 'query',
  description: 'By default, the last saved.',
  schema: { type: 'integer', minimum: 1 },
} as const;

export function renderRoutes(api: Api): void {
  const { pool, bodies, settings } = api.services;
  const runner = { ...api.services, place: runPlace(settings) };
  const common = { parameters: RENDER_PARAMETERS, responses: RENDER_RESPONSES };
  const respond = (
    context: Context,
    caller: Caller,
    order: Omit<RunOrder, 'body' | 'contentType'>,
  ): Promise<Response> => {
    if (pool.isFull) throw busy();
    const [{ raw }, contentType] = [context.req, context.req.header('Content-Type') ?? ''];
    return bodies.read(raw, async (body) => {
      const report = reportIn(await submitRun(caller, runner, { ...order, body, contentType }, raw.signal));
      const { extension, mediaType } = order.generate
        ? PROGRAM
        : order.choices.screen
          ? SCREEN
          : FORMATS[order.choices.format];
      return replyOf(context, report, {
        'Content-Type': mediaType,
        'Content-Disposition': disposition(order.generate ? 'attachment' : 'inline', report.transaction, extension),
        ...(extension === 'html' && { 'Content-Security-Policy': REPORT_POLICY }),
        'Fanfold-Warnings': String(report.warnings),
      });
    });
  };

  api.route(
    {
      ...common,
      method: 'post',
      path: '/api/v1/render',
      rule: RUNS_OWN,
      id: 'render',
      summary: 'Render the notebook in the body',
      requestBody: NOTEBOOK_BODY,
    },
    ({ context, caller }) => respond(context, caller, { choices: renderChoices(context) }),
  );

  api.route(
    {
      method: 'post',
      path: '/api/v1/check',
      rule: RUNS_OWN,
      id: 'check',
      summary: 'Check the notebook in the body against its data, without running it',
      description: 'It takes every request that render takes. Parameters that only affect a run have no effect.',
      parameters: CHECK_PARAMETERS,
      requestBody: NOTEBOOK_BODY,
      responses: CHECK_RESPONSES,
    },
    ({ context, caller }) =>
      respond(context, caller, { choices: { ...renderChoices(context), format: 'json' }, check: true }),
  );

  api.route(
    {
      method: 'post',
      path: '/api/v1/generate',
      rule: RUNS_OWN,
      id: 'generate',
      summary: 'Write a transaction of the notebook in the body as a TypeScript program',
      description: 'It takes every request that render takes. Parameters that only affect a run have no effect.',
      parameters: GENERATE_PARAMETERS,
      requestBody: NOTEBOOK_BODY,
      responses: GENERATE_RESPONSES,
    },
    ({ context, caller }) => respond(context, caller, { choices: renderChoices(context), generate: true }),
  );

  for (const method of ['get', 'post'] as const) {
    const route = {
      method,
      parameters: [...(RENDER_PARAMETERS ?? []), VERSION] as typeof RENDER_PARAMETERS,
      path: '/api/v1/libraries/{library}/notebooks/{name}/render',
      rule: notebook('run'),
      id: `${method}StoredReport`,
      summary: 'Render a saved version of a stored notebook. The library samples ships with the package.',
      ...(method === 'post' && { requestBody: FILES_BODY }),
      responses: { ...RENDER_RESPONSES, 404: refusal('There is no such library, notebook or version.') },
    };
    api.route(route, ({ context, caller, params: { library, name } }) =>
      respond(context, caller, {
        choices: renderChoices(context, ['version']),
        notebook: { library, name, version: versionIn(context) },
      }),
    );
  }
}
