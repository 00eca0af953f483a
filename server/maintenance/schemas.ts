// What the OpenAPI document says of the routes apply and form.
import { type RouteConfig, z } from '@hono/zod-openapi';
import { MAINTENANCE_KINDS } from '../../core/index.ts';
import {
  diagnostic,
  json,
  problemDocument,
  rawJson,
  refusal,
  RENDER_PARAMETERS,
  RENDER_RESPONSES,
} from '../http/openapi.ts';
import { MAX_WINDOW, orderSchema } from './order.ts';

type Parameters = { name: string; in: 'query' | 'header'; description?: string; schema?: object }[];

const texts = z.record(z.string(), z.string()).describe('By field: every decimal, ISO dates, and nothing for empty.');
const common = { transaction: z.string(), warnings: z.array(diagnostic) };

const fields = z.array(
  z
    .object({
      name: z.string(),
      heading: z.string(),
      format: z.string(),
      description: z.string().optional(),
      required: z.boolean(),
      copyForward: z.boolean(),
      displayOnly: z.boolean(),
      calculated: z.boolean().describe('A statement may give it another value than the typed one.'),
    })
    .openapi('FormField'),
);

const form = z
  .object({
    ...common,
    kind: z.enum(MAINTENANCE_KINDS),
    file: z.string(),
    fields,
    dates: z.enum(['iso', 'dmy', 'mdy']),
    count: z.int(),
    offset: z.int(),
    records: z.array(z.object({ id: z.string(), stamp: z.string(), values: texts })),
  })
  .openapi('Form');

const preview = z
  .object({
    kind: z.enum(['add', 'update', 'delete']),
    fields,
    count: z.int(),
    offset: z.int(),
    changes: z.array(z.object({ id: z.string().optional(), before: texts.optional(), after: texts.optional() })),
    digest: z.string().describe('Send it as seen, to apply just this change.'),
  })
  .openapi('Preview');

const counts = { added: z.int(), updated: z.int(), deleted: z.int() };
const receipt = z.object({ file: z.string(), ...counts, repeated: z.boolean().optional() }).optional();
const outcome = z.enum(['preview', 'done']);
const maintained = z.object({ ...common, outcome, receipt, preview: preview.optional() }).openapi('Maintained');
const delivered = z
  .object({
    ...common,
    outcome,
    receipt,
    file: z.string(),
    mode: z.enum(['append', 'replace']),
    fields: z.array(
      z.object({ name: z.string(), format: z.string(), key: z.boolean().optional(), unique: z.boolean().optional() }),
    ),
    count: z.int(),
  })
  .openapi('Delivered');

const record = {
  at: z.int().optional().describe("Its place in the order's records, from 0."),
  id: z.string().optional(),
};
const problem = z.object({
  ...record,
  record: z.string().optional(),
  field: z.string().optional(),
  code: z.string(),
  message: z.string(),
});
const conflict = z.object({ ...record, now: z.object({ stamp: z.string(), values: texts }).optional() });

function refusalWith(description: string, members: z.ZodRawShape): RouteConfig['responses'][string] {
  const schema = z.object({ ...problemDocument.shape, ...z.object({ ...members, count: z.int() }).partial().shape });
  return { description, content: { 'application/problem+json': { schema } } };
}

export const FORM_RESPONSES: RouteConfig['responses'] = {
  ...RENDER_RESPONSES,
  200: json("The form's fields, and some of its records.", form),
};

export const APPLY_RESPONSES: RouteConfig['responses'] = {
  ...RENDER_RESPONSES,
  200: json('The preview, or the receipt.', z.union([maintained, delivered])),
  409: refusalWith(
    'Records have changed meanwhile, the change is not the one that was seen, or the key was used for another.',
    {
      outcome: z.enum(['conflicts', 'stale']),
      conflicts: z.array(conflict),
      preview,
    },
  ),
  422: refusalWith('Records that cannot be stored or, without outcome, a fault in the notebook or the data.', {
    outcome: z.enum(['problems']),
    problems: z.array(problem),
  }),
};

export const UNKNOWN_NOTEBOOK: RouteConfig['responses'] = {
  404: refusal('There is no such library, notebook or version.'),
};

const among = (...names: string[]): Parameters =>
  (RENDER_PARAMETERS as Parameters).filter((each) => names.includes(each.name));

export const FORM_PARAMETERS: Parameters = [
  ...among('transaction', 'narrow', 'inputs', 'now'),
  {
    name: 'offset',
    in: 'query',
    description: 'How many records the list passes over.',
    schema: { type: 'integer', minimum: 0 },
  },
  {
    name: 'limit',
    in: 'query',
    description: 'How many it has; by default, 100.',
    schema: { type: 'integer', minimum: 0, maximum: MAX_WINDOW },
  },
];

export const APPLY_PARAMETERS: Parameters = [
  ...FORM_PARAMETERS,
  ...among('strict', 'dryRun', 'Idempotency-Key'),
  {
    name: 'seen',
    in: 'query',
    description: "A preview's digest. The change is made only if it is still that one.",
    schema: { type: 'string' },
  },
  {
    name: 'all',
    in: 'query',
    description: 'In an update with records: change the others too.',
    schema: { type: 'boolean' },
  },
];

const part = { type: 'string', format: 'binary' } as const;

export const ORDER_FORM = {
  'multipart/form-data': {
    schema: {
      type: 'object',
      description: 'The parts that render takes, and the order as JSON or the records as a data file of any format.',
      properties: { order: part, records: part },
      additionalProperties: part,
    },
  },
} as const;

export const ORDER_BODY: RouteConfig['requestBody'] = {
  content: { ...(rawJson('', orderSchema) as { content: object }).content, ...ORDER_FORM },
};
