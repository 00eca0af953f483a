import { z } from '@hono/zod-openapi';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { deleteErrors, ERROR_SOURCES, errorNumbered, errorsCsv, listErrors } from '../operation/error-log.ts';
import { refused } from '../rights/refused.ts';
import { ADMINISTRATOR } from '../rights/rules.ts';
import { MAX_PAGE_SIZE } from './log-filter.ts';
import { readRetention, retentionSchema, setRetention } from './retention.ts';
import { auditCsv, listAudit, purgeAudit } from './trail.ts';

const pattern = z.string().max(1000).optional().describe('The whole value, in which * stands for any text.');
const moment = z.string().optional().describe('An ISO day or time, which is included. UTC unless it has a zone.');
const common = { since: moment, until: moment, user: pattern, search: z.string().max(1000).optional() };
const auditFilter = z.object({ ...common, action: pattern, subject: pattern, via: pattern });
const errorFilter = z.object({
  ...common,
  code: pattern,
  source: z.enum(ERROR_SOURCES).optional(),
  library: pattern,
  notebook: pattern,
});
const paging = {
  before: z.coerce.number().int().min(1).optional().describe('The next of the page before.'),
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_SIZE).optional(),
};

const [text, maybe] = [z.string(), z.string().nullable()];
const entry = z.object({ id: z.int(), at: text, user: maybe });
const auditEntry = entry.extend({
  via: text,
  address: maybe,
  action: text,
  subject: text,
  detail: z.looseObject({}).nullable(),
});
const errorEntry = entry.extend({
  ...{ source: text, library: maybe, notebook: maybe, code: text, message: text },
  ...{ route: maybe, status: z.int().nullable(), requestId: maybe, detail: text },
});

function page(of: z.ZodType): { 200: ReturnType<typeof json> } {
  return {
    200: json('The newest first.', z.object({ entries: z.array(of), total: z.int(), next: z.int().optional() })),
  };
}

const CSV = { 200: { description: 'All that the filter finds.', content: { 'text/csv': { schema: text } } } };
const DELETED = { 200: json('How many are gone.', z.object({ deleted: z.int() })) };
const UNKNOWN = { 404: refusal('There is no such entry.') };

function csvReply(lines: AsyncGenerator<string>, name: string): Response {
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const next = await lines.next();
    if (next.done) controller.close();
    else controller.enqueue(Buffer.from(next.value));
  };
  const headers = {
    'Content-Type': 'text/csv; charset=utf-8',
    'Content-Disposition': `attachment; filename="${name}.csv"`,
    'Transfer-Encoding': 'chunked',
  };
  return new Response(new ReadableStream({ pull }), { headers });
}

function idOf({ id }: Readonly<Record<string, string>>): number {
  if (/^\d{1,15}$/.test(id)) return Number(id);
  throw refused('unknown', 'unknown-error', `The error log has no entry ${id}.`);
}

function auditRoutes(api: Api): void {
  const trail = { path: '/api/v1/audit', rule: ADMINISTRATOR };
  api.route(
    {
      ...trail,
      method: 'get',
      id: 'listAudit',
      summary: 'Who ran or changed what',
      query: auditFilter.extend(paging),
      responses: page(auditEntry),
    },
    ({ caller, query }) => listAudit(caller, query),
  );
  api.route(
    {
      ...trail,
      method: 'get',
      path: '/api/v1/audit.csv',
      id: 'exportAudit',
      summary: 'The audit trail as CSV',
      query: auditFilter,
      responses: CSV,
    },
    ({ caller, query }) => csvReply(auditCsv(caller, query), 'audit'),
  );
  api.route(
    {
      ...trail,
      method: 'delete',
      id: 'purgeAudit',
      summary: 'Delete the entries from before a day or a time',
      query: z.object({ olderThan: text }),
      responses: DELETED,
    },
    async ({ caller, query }) => ({ deleted: await purgeAudit(caller, query.olderThan) }),
  );
}

function errorRoutes(api: Api): void {
  const all = { path: '/api/v1/errors', rule: ADMINISTRATOR };
  const one = { ...all, path: '/api/v1/errors/{id}' };
  api.route(
    {
      ...all,
      method: 'get',
      id: 'listErrors',
      summary: 'Failed runs, hooks and requests',
      query: errorFilter.extend(paging),
      responses: page(errorEntry),
    },
    ({ caller, query }) => listErrors(caller, query),
  );
  api.route(
    {
      ...all,
      method: 'get',
      path: '/api/v1/errors.csv',
      id: 'exportErrors',
      summary: 'The error log as CSV',
      query: errorFilter,
      responses: CSV,
    },
    ({ caller, query }) => csvReply(errorsCsv(caller, query), 'errors'),
  );
  api.route(
    {
      ...all,
      method: 'delete',
      id: 'deleteErrors',
      summary: 'Delete all that the filter finds',
      query: errorFilter,
      responses: DELETED,
    },
    async ({ caller, query }) => ({ deleted: await deleteErrors(caller, query) }),
  );
  api.route(
    {
      ...one,
      method: 'get',
      id: 'readError',
      summary: 'One entry of the error log',
      responses: { 200: json('The entry.', errorEntry), ...UNKNOWN },
    },
    ({ caller, params }) => errorNumbered(caller, idOf(params)),
  );
  api.route(
    { ...one, method: 'delete', id: 'deleteError', summary: 'Delete one entry', responses: { ...DELETED, ...UNKNOWN } },
    async ({ caller, params }) => ({ deleted: await deleteErrors(caller, {}, idOf(params)) }),
  );
}

export function logRoutes(api: Api): void {
  auditRoutes(api);
  errorRoutes(api);
  const retention = {
    path: '/api/v1/retention',
    rule: ADMINISTRATOR,
    responses: { 200: json('In days. Null is for ever.', retentionSchema) },
  };
  api.route(
    { ...retention, method: 'get', id: 'readRetention', summary: 'How long the logs keep an entry' },
    ({ caller }) => readRetention(caller),
  );
  api.route(
    {
      ...retention,
      method: 'patch',
      id: 'setRetention',
      summary: 'Change that, and delete what is now too old',
      body: retentionSchema.partial(),
    },
    ({ caller, body }) => setRetention(caller, body),
  );
}
