// The routes that bring records.
import { STATUS_CODES } from 'node:http';
import { type RouteConfig, z } from '@hono/zod-openapi';
import { type Applied } from '../../../core/index.ts';
import { type Api } from '../../http/api.ts';
import { json, refusal } from '../../http/openapi.ts';
import { NEW_USER_FILE, userFile } from '../../rights/rules.ts';
import { readList } from '../../users/typed.ts';
import { type ErrandName, type InputOf } from '../../workers/errands.ts';
import { type Asking, diagnosticsOf, WRITE_MODES } from '../outcome.ts';
import { creationSchema, infoSchema, receiptSchema } from '../shapes.ts';
import { allowingProfile } from '../store-shelf.ts';
import { BINARY, created, FILE, type FileCall, flag, nameIn, send, WORKED } from './common.ts';

const text = z.string().optional();
const applying = z.object({
  dryRun: flag.describe('Checks everything, and changes nothing.'),
  log: flag.describe('Logs the change.'),
  transaction: z.string().max(200).optional().describe('A name for the log.'),
  request: z
    .string()
    .max(200)
    .optional()
    .describe('A digest of what is asked, to keep with the key. By default, of this request.'),
});
const mode = z.enum(WRITE_MODES).default('create');
const done = json('All of it is stored.', z.object({ outcome: z.literal('done'), receipt: receiptSchema }));
const REFUSED = {
  ...WORKED,
  409: refusal('The name or the key is taken, a quota is full, or records have changed: see outcome and conflicts.'),
  422: refusal('Nothing is stored. If values do not fit, it has outcome, count and problems too.'),
};
const APPLIED = {
  method: 'post',
  parameters: [
    {
      name: 'Idempotency-Key',
      in: 'header',
      description: 'The same request with the same key again changes nothing more.',
      schema: { type: 'string' },
    },
  ] satisfies RouteConfig['parameters'],
  responses: { 200: done, ...REFUSED },
} as const;

function askingOf({ context, query }: FileCall & { query: z.output<typeof applying> }): Asking {
  const { dryRun, log, transaction, request } = query;
  return {
    dryRun: dryRun === 'true',
    log: log === 'true',
    transaction,
    request,
    key: context.req.header('Idempotency-Key'),
  };
}

async function appliedReply(response: Response, success = 200): Promise<Response> {
  const applied = (await response.json()) as Applied;
  if (applied.outcome === 'done') return Response.json(applied, { status: success });
  const [status, diagnostics] = [applied.outcome === 'problems' ? 422 : 409, diagnosticsOf(applied)];
  const problem = {
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    detail: diagnostics[0].message,
    diagnostics,
  };
  return Response.json({ ...problem, ...applied }, { status, headers: { 'Content-Type': 'application/problem+json' } });
}

export function userFileWritingRoutes(api: Api): void {
  const withBody = <N extends ErrandName>(
    call: FileCall,
    errand: N,
    input: InputOf<N>,
    action?: string,
  ): Promise<Response> =>
    api.services.bodies.read(call.context.req.raw, (body) => send(api, call, errand, input, { body, action }));
  const bytes = (description: string): RouteConfig['requestBody'] => ({ description, required: true, content: BINARY });

  api.route(
    {
      method: 'post',
      path: FILE,
      id: 'createUserFile',
      summary: "Create an empty user file from a description, or with another file's layout",
      rule: NEW_USER_FILE,
      body: creationSchema,
      responses: { 201: done, ...REFUSED },
    },
    async (call) => {
      const input = { name: nameIn(call), creation: call.body, folder: api.services.settings.data };
      if (call.body.like) call.caller.rights.needScope('read');
      return appliedReply(await send(api, call, 'createUserFile', input), 201);
    },
  );
  api.route(
    {
      ...APPLIED,
      path: `${FILE}/upload`,
      id: 'uploadUserFile',
      summary: 'Create a user file from a data file, or append or replace its records',
      rule: NEW_USER_FILE,
      query: applying.extend({
        mode,
        fileName: text.describe('The name of the body, whose extension may tell its format.'),
        description: z.string().max(10_000).optional(),
        key: text.describe('Fields to mark as keys, with commas between them.'),
        unique: text.describe('Fields to mark as unique keys.'),
        required: text.describe('Fields that cannot be empty.'),
        records: flag.describe('With false, only the layout is taken.'),
        set: text.describe('JSON with a notebook\'s keys for reading the file, such as {"dates": "dmy"}.'),
      }),
      requestBody: bytes(
        'A data file in any format, or a multipart form of file and, for a work file, copybook or ddm.',
      ),
    },
    async (call) => {
      const { query, context } = call;
      const [key, unique, required] = [query.key, query.unique, query.required].map((list) => readList(list ?? ''));
      const filling = {
        mode: query.mode,
        description: query.description,
        key,
        unique,
        required,
        records: query.records !== 'false',
      };
      const sent = { fileName: query.fileName, set: query.set, contentType: context.req.header('Content-Type') ?? '' };
      const input = { name: nameIn(call), asking: askingOf(call), filling, ...sent };
      return appliedReply(await withBody(call, 'uploadUserFile', input, query.mode));
    },
  );
  api.route(
    {
      ...APPLIED,
      path: `${FILE}/write`,
      id: 'writeUserFile',
      summary: "Store the records that the browser's engine delivers",
      rule: NEW_USER_FILE,
      query: applying.extend({ mode }),
      requestBody: bytes('The records with their layout, as the page packs them.'),
    },
    async (call) => {
      const { mode: way } = call.query;
      if (way !== 'create') await allowingProfile(call.caller, 'userFile');
      return appliedReply(
        await withBody(call, 'writeUserFile', { name: nameIn(call), mode: way, asking: askingOf(call) }, way),
      );
    },
  );
  api.route(
    {
      ...APPLIED,
      path: `${FILE}/changes`,
      id: 'changeUserFile',
      summary: "Apply the change that the browser's engine has worked out",
      description: 'It takes the right U, A or D, by its kind. Other programs post a notebook to apply.',
      rule: userFile('R', 'write'),
      query: applying,
      requestBody: bytes('The change, as the page packs it.'),
    },
    async (call) => {
      await allowingProfile(call.caller, 'maintenance');
      return appliedReply(await withBody(call, 'changeUserFile', { name: nameIn(call), asking: askingOf(call) }));
    },
  );
  api.route(
    {
      method: 'put',
      path: `${FILE}/pack`,
      id: 'importUserFile',
      summary: 'Create a user file from an exported one',
      rule: NEW_USER_FILE,
      requestBody: bytes('An exported user file.'),
      responses: { 201: json('The new file.', infoSchema), ...REFUSED },
    },
    async (call) => created(await withBody(call, 'unpackUserFile', { name: nameIn(call) })),
  );
}
