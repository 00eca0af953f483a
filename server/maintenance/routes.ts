import { type Context } from 'hono';
import { type Diagnostic } from '../../core/index.ts';
import { type Api } from '../http/api.ts';
import { FILES_BODY, NOTEBOOK_BODY, VERSION } from '../http/openapi.ts';
import { busy, Problem } from '../http/problem.ts';
import { orderIn, renderChoices, versionIn } from '../http/render-query.ts';
import { replyOf, reportIn } from '../http/reply.ts';
import { type Caller } from '../rights/caller.ts';
import { notebook, RUNS_OWN, writing } from '../rights/rules.ts';
import { runPlace } from '../runs/prepare-run.ts';
import { submitRun } from '../runs/submit-run.ts';
import {
  APPLY_PARAMETERS,
  APPLY_RESPONSES,
  FORM_PARAMETERS,
  FORM_RESPONSES,
  ORDER_BODY,
  ORDER_FORM,
  UNKNOWN_NOTEBOOK,
} from './schemas.ts';

const STORED = '/api/v1/libraries/{library}/notebooks/{name}';
const STATUSES: Readonly<Record<string, number | undefined>> = { problems: 422, conflicts: 409, stale: 409 };
const COMMON = ['transaction', 'narrow', 'now', 'offset', 'limit'];
const PARAMETERS = { form: COMMON, apply: [...COMMON, 'strict', 'dryRun', 'seen', 'all'] };

interface Asked {
  readonly context: Context;
  readonly caller: Caller;
  readonly params: Readonly<Record<string, string | undefined>>;
}

export function maintenanceRoutes(api: Api): void {
  const { pool, bodies, settings } = api.services;
  const runner = { ...api.services, place: runPlace(settings) };
  const respond = (act: 'form' | 'apply', { context, caller, params: { library, name } }: Asked): Promise<Response> => {
    const isStored = library !== undefined && name !== undefined;
    const choices = renderChoices(context, [...PARAMETERS[act], ...(isStored ? ['version'] : [])]);
    const notebook = isStored ? { library, name, version: versionIn(context) } : undefined;
    const asked = {
      act,
      choices,
      notebook,
      order: orderIn(context),
      contentType: context.req.header('Content-Type') ?? '',
    };
    if (pool.isFull) throw busy();
    return bodies.read(context.req.raw, async (body) => {
      const report = reportIn(await submitRun(caller, runner, { ...asked, body }, context.req.raw.signal));
      const status = STATUSES[report.written?.outcome ?? ''];
      if (!status)
        return replyOf(context, report, {
          'Content-Type': 'application/json',
          'Fanfold-Warnings': String(report.warnings),
        });
      const { diagnostics, ...members } = (await new Response(report.body).json()) as { diagnostics: Diagnostic[] };
      return new Problem(status, diagnostics).response(members);
    });
  };

  const apply = { method: 'post', parameters: APPLY_PARAMETERS, responses: APPLY_RESPONSES } as const;
  const form = { method: 'post', parameters: FORM_PARAMETERS, responses: FORM_RESPONSES } as const;
  api.route(
    {
      ...apply,
      path: '/api/v1/apply',
      rule: writing(RUNS_OWN),
      id: 'apply',
      summary: 'Preview or apply a maintenance transaction of the notebook in the body, or write its destination',
      requestBody: { required: true, content: { ...(NOTEBOOK_BODY as { content: object }).content, ...ORDER_FORM } },
    },
    (asked) => respond('apply', asked),
  );
  api.route(
    {
      ...form,
      path: '/api/v1/form',
      rule: RUNS_OWN,
      id: 'form',
      summary: 'The fields and records of a maintenance transaction of the notebook in the body',
      requestBody: NOTEBOOK_BODY,
    },
    (asked) => respond('form', asked),
  );
  api.route(
    {
      ...apply,
      path: `${STORED}/apply`,
      rule: writing(notebook('run')),
      id: 'applyStored',
      summary: 'Preview or apply a maintenance transaction of a stored notebook, or write its destination',
      parameters: [...APPLY_PARAMETERS, VERSION],
      requestBody: ORDER_BODY,
      responses: { ...APPLY_RESPONSES, ...UNKNOWN_NOTEBOOK },
    },
    (asked) => respond('apply', asked),
  );
  for (const method of ['get', 'post'] as const) {
    const route = {
      method,
      path: `${STORED}/form`,
      rule: notebook('run'),
      id: `${method}StoredForm`,
      summary: 'The fields and records of a maintenance transaction of a stored notebook',
      parameters: [...FORM_PARAMETERS, VERSION],
      ...(method === 'post' && { requestBody: FILES_BODY }),
      responses: { ...FORM_RESPONSES, ...UNKNOWN_NOTEBOOK },
    };
    api.route(route, (asked) => respond('form', asked));
  }
}
