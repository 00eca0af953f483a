// The job routes, as the OpenAPI document has them.
import { type RouteConfig, z } from '@hono/zod-openapi';
import { diagnostic, json, refusal, RENDER_PARAMETERS, RENDER_RESPONSES, VERSION } from '../http/openapi.ts';
import { JOB_STATUSES } from '../store/tables/jobs.ts';
import { PAGE_JOBS } from './read-jobs.ts';
import { JOB_STAGES } from './shapes.ts';

const [text, count, time] = [z.string().optional(), z.int().optional(), z.iso.datetime().optional()];
const limit = z.coerce.number().int().min(1).max(PAGE_JOBS.most);

const job = z
  .object({
    id: z.string(),
    status: z.enum(JOB_STATUSES),
    user: z.string(),
    library: text,
    notebook: text,
    version: count,
    transaction: text,
    format: z.string(),
    inputs: z.record(z.string(), z.string()),
    template: text,
    destination: text,
    schedule: text,
    apply: z.boolean().optional(),
    progress: z
      .object({
        stage: z.enum(JOB_STAGES),
        subject: text,
        share: z.number().optional().describe('Of the stage, from 0 to 1.'),
        bytes: count,
        done: count,
        total: count,
      })
      .optional(),
    attempts: z.int(),
    submittedAt: z.iso.datetime(),
    dueAt: time.describe('When a queued job may start.'),
    startedAt: time,
    endedAt: time,
    expiresAt: time,
    skipped: z.literal(true).optional().describe('It found no records, and skipEmpty was set.'),
    records: count,
    warnings: z.int(),
    diagnostics: z.array(diagnostic).describe("Why its last attempt failed, and the run's first warnings."),
    receipt: z.looseObject({}).optional().describe('What was written to a file.'),
    output: z.object({ fileName: z.string(), mediaType: z.string(), size: z.int(), documents: z.int() }).optional(),
    expired: z.literal(true).optional(),
  })
  .openapi('Job');

export const JOB_ANSWER = json('The job.', job);
export const JOB_PAGE = json('The newest first.', z.object({ jobs: z.array(job), next: text }));
export const UNKNOWN_JOB: RouteConfig['responses'] = { 404: refusal("There is no such job, or it is another user's.") };

export const DOCUMENT_PAGE = json(
  'In order.',
  z.object({
    documents: z.array(
      z.object({
        number: z.int(),
        label: z.string(),
        fileName: z.string(),
        mediaType: z.string(),
        records: z.int(),
        to: z.array(z.string()),
      }),
    ),
    next: count,
  }),
);

export const jobQuery = z.object({
  status: z.enum(JOB_STATUSES).optional(),
  library: text,
  notebook: text,
  schedule: text,
  user: text.describe("For an administrator: another user's."),
  all: z.stringbool().optional().describe("For an administrator: everybody's."),
  before: text.describe('The next of the page before.'),
  limit: limit.optional(),
});

export const documentQuery = z.object({
  after: z.coerce.number().int().min(0).max(1e9).default(0).describe('The next of the page before.'),
  limit: limit.default(PAGE_JOBS.most),
});

function parameter(name: string, type: 'string' | 'boolean', description: string): object {
  return { name, in: 'query', description, schema: { type } };
}

export const DESTINATION_KEYS = ['to', 'subject', 'message', 'fileName', 'copies', 'zip'].map(
  (key) => `destination.${key}`,
);

export const SUBMIT_PARAMETERS = [
  ...(RENDER_PARAMETERS ?? []).filter((each) => !('name' in each) || each.name !== 'Idempotency-Key'),
  parameter('library', 'string', 'With notebook, runs a stored notebook.'),
  parameter('notebook', 'string', 'The name of the stored notebook.'),
  VERSION,
  parameter('template', 'string', 'A job template, for the format, the destination and limits.'),
  parameter('destination', 'string', "In place of the template's and the notebook's."),
  ...DESTINATION_KEYS.map((key) =>
    parameter(key, 'string', "In place of that key of the template's and the notebook's destination."),
  ),
  parameter('skipEmpty', 'boolean', 'Make and send nothing if there are no records.'),
  parameter('apply', 'boolean', 'Apply the transaction as POST /api/v1/apply does. The output is its answer.'),
  parameter('seen', 'string', "With apply: a preview's digest."),
  parameter('all', 'boolean', 'With apply: as in the order.'),
  {
    name: 'Idempotency-Key',
    in: 'header',
    description: 'The same request with the same key gives the same job.',
    schema: { type: 'string', maxLength: 200 },
  },
] as RouteConfig['parameters'];

export const TOO_MANY_ANSWER: RouteConfig['responses'] = {
  429: {
    ...refusal('The user has too many jobs waiting.'),
    headers: { 'Retry-After': { description: 'Seconds to wait.', schema: { type: 'integer' } } },
  },
};

export const SUBMIT_RESPONSES: RouteConfig['responses'] = {
  202: {
    ...json('The job, which is on disk. A fault in its notebook or data makes it fail later.', job),
    headers: { Location: { description: 'Where to ask after it.', schema: { type: 'string' } } },
  },
  400: RENDER_RESPONSES[400],
  403: RENDER_RESPONSES[403],
  404: refusal('There is no such notebook, version, template or destination.'),
  409: refusal('The idempotency key was used for another request.'),
  413: RENDER_RESPONSES[413],
  ...TOO_MANY_ANSWER,
};

export const NO_OUTPUT: RouteConfig['responses'] = {
  ...UNKNOWN_JOB,
  409: refusal('The job has no output: not-ready, job-failed, job-cancelled or job-skipped.'),
  410: refusal('The output has expired.'),
};

export const FILE_ANSWER = {
  description: 'The file, with its type and name.',
  content: { '*/*': { schema: { type: 'string' as const, format: 'binary' } } },
};
