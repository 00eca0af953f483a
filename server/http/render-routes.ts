import { join } from 'node:path';
import { type Context } from 'hono';
import { advice, nearest } from '../../core/index.ts';
import { FORMATS } from '../../layouts/index.ts';
import { ExitFolder } from '../exits/folder.ts';
import { type Caller } from '../rights/caller.ts';
import { notebook, RUNS_OWN } from '../rights/rules.ts';
import { accessOf } from '../runs/access.ts';
import { type Lent, type Task } from '../workers/messages.ts';
import { type RenderPool } from '../workers/pool.ts';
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
import { busy, problem } from './problem.ts';
import { renderChoices } from './render-query.ts';
import { replyOf, reportOf } from './reply.ts';
import { DEMO_FOLDER, listSamples } from './samples.ts';

const PROGRAM = { extension: 'ts', mediaType: 'text/plain; charset=utf-8' };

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

async function respond(context: Context, pool: RenderPool, task: Task, lent: Lent): Promise<Response> {
  const report = await reportOf(context, pool, task, lent);
  const { extension, mediaType } = task.generate ? PROGRAM : FORMATS[task.choices.format];
  return replyOf(context, report, {
    'Content-Type': mediaType,
    'Content-Disposition': disposition(task.generate ? 'attachment' : 'inline', report.transaction, extension),
    ...(extension === 'html' && { 'Content-Security-Policy': REPORT_POLICY }),
    'Fanfold-Warnings': String(report.warnings),
  });
}

export function renderRoutes(api: Api): void {
  const { pool, bodies, settings } = api.services;
  const { data, site, fonts } = settings;
  const exits = settings.exits === undefined ? undefined : new ExitFolder(settings.exits, settings);
  const demoExits = new ExitFolder(join(DEMO_FOLDER, 'exits'), settings);
  const common = { parameters: RENDER_PARAMETERS, responses: RENDER_RESPONSES };
  const posted = (
    context: Context,
    caller: Caller,
    task: Pick<Task, 'choices' | 'check' | 'generate'>,
  ): Promise<Response> => {
    if (pool.isFull) throw busy();
    const contentType = context.req.header('Content-Type') ?? '';
    return bodies.read(context.req.raw, (body) =>
      respond(
        context,
        pool,
        { ...task, body, contentType, folder: data, site, fonts },
        { access: accessOf(caller), exits },
      ),
    );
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
    ({ context, caller }) => posted(context, caller, { choices: renderChoices(context) }),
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
      posted(context, caller, { choices: { ...renderChoices(context), format: 'json' }, check: true }),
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
    ({ context, caller }) => posted(context, caller, { choices: renderChoices(context), generate: true }),
  );

  for (const method of ['get', 'post'] as const) {
    const route = {
      ...common,
      method,
      path: '/api/v1/libraries/{library}/notebooks/{name}/render',
      rule: notebook('run'),
      id: `${method}StoredReport`,
      summary: 'Render a stored notebook. The library samples ships with the package.',
      ...(method === 'post' && { requestBody: FILES_BODY }),
      responses: { ...RENDER_RESPONSES, 404: refusal('There is no such library or notebook.') },
    };
    api.route(route, async ({ context, caller, params: { library, name } }) => {
      if (library !== 'samples')
        throw problem(404, 'unknown-library', `There is no library ${library}. This release has only samples.`);
      const samples = await listSamples();
      const [sample, names] = [samples.find((each) => each.name === name), samples.map((each) => each.name)];
      if (!sample)
        throw problem(404, 'unknown-notebook', `There is no sample ${name}.${advice(nearest(name, names), names)}`);
      const [choices, contentType] = [renderChoices(context), context.req.header('Content-Type') ?? ''];
      if (pool.isFull) throw busy();
      const stored = { library, name: `${name}.fanfold.yaml`, text: sample.text, directory: 'samples' };
      return bodies.read(context.req.raw, (body) =>
        respond(
          context,
          pool,
          { choices, body, contentType, stored, folder: DEMO_FOLDER, site, fonts },
          { access: accessOf(caller), exits: demoExits },
        ),
      );
    });
  }
}
