import { type Context } from 'hono';
import { type MaintenanceOrder, type Receipt } from '../../core/index.ts';
import { FORMATS, ZIP } from '../../layouts/index.ts';
import { type Caller } from '../rights/caller.ts';
import { notebook, RUNS_OWN } from '../rights/rules.ts';
import { runPlace, type RunOrder } from '../runs/prepare-run.ts';
import { submitRun } from '../runs/submit-run.ts';
import { type Api } from './api.ts';
import { REPORT_POLICY } from './file-headers.ts';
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
  VERSION,
} from './openapi.ts';
import { busy } from './problem.ts';
import { orderIn, RENDER_KEYS, renderChoices, versionIn } from './render-query.ts';
import { replyOf, reportIn } from './reply.ts';

const PROGRAM = { extension: 'ts', mediaType: 'text/plain; charset=utf-8' };
const SCREEN = { extension: 'pages', mediaType: 'application/vnd.fanfold.screen' };

/** Only letters, digits and hyphens of a name reach the header. Those beyond ASCII go in as RFC 8187 spells them. */
function disposition(kind: string, name: string, extension: string): string {
  const plain = name.replace(/[^\w-]+/g, '_').slice(0, 100);
  const whole = [...name.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '_')].slice(0, 100).join('');
  const extended = whole === plain ? '' : `; filename*=UTF-8''${encodeURIComponent(whole)}.${extension}`;
  return `${kind}; filename="${plain}.${extension}"${extended}`;
}

/** A header holds only ASCII, so JSON's own escapes stand for the rest. */
function receiptHeader(receipt: Receipt): string {
  return JSON.stringify(receipt).replace(/[^ -~]/g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A GET writes nothing, so it has an order only if that is a dry run. */
function writingOrder(context: Context): MaintenanceOrder | undefined {
  const order = orderIn(context);
  return context.req.method === 'POST' || order.dryRun ? order : undefined;
}

function kindOfFile({ generate, check, choices }: Omit<RunOrder, 'body' | 'contentType'>): typeof PROGRAM {
  if (generate) return PROGRAM;
  if (choices.screen) return SCREEN;
  return choices.burst && !check ? ZIP : FORMATS[choices.format];
}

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
      const { extension, mediaType } = kindOfFile(order);
      const kind = order.generate || extension === ZIP.extension ? 'attachment' : 'inline';
      return replyOf(context, report, {
        'Content-Type': mediaType,
        'Content-Disposition': disposition(kind, report.transaction, extension),
        ...(extension === 'html' && { 'Content-Security-Policy': REPORT_POLICY }),
        'Fanfold-Warnings': String(report.warnings),
        ...(report.written?.receipt && { 'Fanfold-Receipt': receiptHeader(report.written.receipt) }),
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
    ({ context, caller }) =>
      respond(context, caller, { choices: renderChoices(context), order: writingOrder(context) }),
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
      responses: {
        ...RENDER_RESPONSES,
        404: refusal('There is no such library, notebook or version.'),
        ...(method === 'get' && { 405: refusal('The transaction has a destination, which only a POST writes.') }),
      },
    };
    api.route(route, ({ context, caller, params: { library, name } }) =>
      respond(context, caller, {
        choices: renderChoices(context, [...RENDER_KEYS, 'version']),
        order: writingOrder(context),
        notebook: { library, name, version: versionIn(context) },
      }),
    );
  }
}
