import { type RouteConfig, z } from '@hono/zod-openapi';
import { IMPACTS } from '../../core/index.ts';
import { FORMAT_NAMES, FORMATS, type OutputFormat } from '../../layouts/index.ts';

const path = z.array(z.union([z.string(), z.int()]));
const span = z.object({ from: z.int(), to: z.int() });

const drift = z
  .object({
    file: z.string(),
    field: z.string(),
    change: z.enum(['missing', 'retyped']),
    impact: z.enum(IMPACTS),
    was: z.string().describe('The remembered format.'),
    now: z.string().optional(),
    reason: z.string().optional(),
    rename: z.string().optional().describe('The name that a missing field most likely has now.'),
    uses: z.array(z.object({ transaction: z.string().optional(), part: z.string(), path, span: span.optional() })),
  })
  .describe('How a field differs from what the notebook remembers of it.')
  .openapi('Drift');

export const diagnostic = z
  .object({
    severity: z.enum(['error', 'warning']),
    code: z.string().describe('Stable, for programs.'),
    message: z.string(),
    file: z.string().optional(),
    line: z.int().optional(),
    column: z.int().optional(),
    length: z.int().optional().describe('How many characters are at fault.'),
    excerpt: z.string().optional().describe('The line; of a long one, the part from excerptColumn on.'),
    excerptColumn: z.int().optional(),
    path: path.optional().describe('The keys that lead to the value in the notebook.'),
    span: span.optional().describe('The part of that value.'),
    fix: z.string().optional().describe('Text that would mend the fault in place of the marked text.'),
    drift: drift.optional(),
  })
  .openapi('Diagnostic');

export const problemDocument = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    diagnostics: z.array(diagnostic),
  })
  .openapi('Problem');

const value = z
  .union([z.string(), z.number(), z.null()])
  .describe('Decimals are strings with every digit, dates and times are ISO, and empty is null.');

const functionValues = z.record(z.string(), z.record(z.string(), value));

const jsonResult = z
  .object({
    transaction: z.string(),
    fields: z.array(z.object({ name: z.string(), format: z.string() })),
    count: z.int(),
    changed: z
      .object({ records: z.int(), values: z.int() })
      .optional()
      .describe('How much was changed for this output.'),
    records: z.array(z.record(z.string(), value)),
    breaks: z.array(
      z.object({
        level: z.union([z.int(), z.literal('grand')]),
        keys: z.record(z.string(), value),
        values: functionValues,
        columns: z
          .array(z.object({ label: value, values: functionValues }))
          .optional()
          .describe("In a tabular report, a total's figures by column."),
      }),
    ),
    tabular: z
      .object({ columns: z.array(value), leftOut: z.object({ outside: z.int(), empty: z.int(), zeros: z.int() }) })
      .optional()
      .describe("A tabular report's column labels, and how much it leaves out."),
    warnings: z.array(z.object({ code: z.string(), message: z.string(), drift: drift.optional() })),
  })
  .openapi('Result');

export function json(
  description: string,
  schema: z.ZodType,
): { description: string; content: Record<string, { schema: z.ZodType }> } {
  return { description, content: { 'application/json': { schema } } };
}

/** Describes a JSON body that a handler reads itself. */
export function rawJson(description: string, schema: z.ZodType): RouteConfig['requestBody'] {
  const described = z.toJSONSchema(schema, { io: 'input', target: 'openapi-3.0' }) as object;
  return { description, required: true, content: { 'application/json': { schema: described } } };
}

export function refusal(description: string): RouteConfig['responses'][string] {
  return { description, content: { 'application/problem+json': { schema: problemDocument } } };
}

export const RENDER_PARAMETERS: RouteConfig['parameters'] = [
  {
    name: 'format',
    in: 'query',
    description: "By default from Accept, else text. screen is the pages as Fanfold's own run page draws them.",
    schema: { type: 'string', enum: [...FORMAT_NAMES, 'screen'] },
  },
  { name: 'transaction', in: 'query', description: 'By default, the last.', schema: { type: 'string' } },
  {
    name: 'narrow',
    in: 'query',
    description: 'One more condition that the records must meet.',
    schema: { type: 'string' },
  },
  {
    name: 'inputs',
    in: 'query',
    description: 'One parameter input.NAME for each input field.',
    style: 'form',
    explode: true,
    schema: { type: 'object', additionalProperties: { type: 'string' }, example: { 'input.SINCE': '2026-01-01' } },
  },
  {
    name: 'changes',
    in: 'query',
    description:
      "One parameter change.RECORD.FIELD for each value that is changed for this output only. RECORD counts the report's records from 1.",
    style: 'form',
    explode: true,
    schema: { type: 'object', additionalProperties: { type: 'string' }, example: { 'change.3.PRICE': '12.50' } },
  },
  {
    name: 'burst',
    in: 'query',
    description:
      "Answer with a zip archive of the documents that the transaction's key burst makes, each in the format.",
    schema: { type: 'boolean' },
  },
  {
    name: 'formatted',
    in: 'query',
    description: 'Give data formats the printed text of each value.',
    schema: { type: 'boolean' },
  },
  {
    name: 'delimiter',
    in: 'query',
    description: 'For csv: comma, semicolon, tab, pipe or one sign. By default that of options.csv, else a comma.',
    schema: { type: 'string' },
  },
  {
    name: 'bom',
    in: 'query',
    description: 'For csv: start with a byte-order mark. By default as options.csv says, else without.',
    schema: { type: 'boolean' },
  },
  { name: 'now', in: 'query', description: 'An ISO time that fixes the clock.', schema: { type: 'string' } },
  { name: 'strict', in: 'query', description: 'Treat a warning as an error.', schema: { type: 'boolean' } },
  {
    name: 'dryRun',
    in: 'query',
    description: 'Write no destination, and change no record.',
    schema: { type: 'boolean' },
  },
  {
    name: 'Idempotency-Key',
    in: 'header',
    description: 'The same request with the same key writes only once, and gets the first receipt.',
    schema: { type: 'string', maxLength: 200 },
  },
];

export const VERSION = {
  name: 'version',
  in: 'query',
  description: 'By default, the last saved.',
  schema: { type: 'integer', minimum: 1 },
} as const;

function reportContent(name: OutputFormat): [string, { schema: { type: 'string'; format?: string } }] {
  const { mediaType, binary } = FORMATS[name];
  return [
    mediaType.split(';')[0],
    { schema: { type: 'string', ...((binary || name === 'work') && { format: 'binary' }) } },
  ];
}

export const RENDER_RESPONSES: RouteConfig['responses'] = {
  200: {
    description: 'The report. If it fails after its first byte, the connection is broken off rather than ended.',
    headers: {
      'Fanfold-Warnings': { description: 'How many warnings the run gave.', schema: { type: 'integer' } },
      'Fanfold-Receipt': { description: 'As JSON, what was written to the destination.', schema: { type: 'string' } },
    },
    content: {
      ...Object.fromEntries(FORMAT_NAMES.map(reportContent)),
      'application/json': { schema: jsonResult },
      'application/zip': { schema: { type: 'string', format: 'binary' } },
    },
  },
  400: refusal('The query or the form is malformed.'),
  403: refusal('The user or the token may not do this, the submit hook refuses, or the Host or the Origin is foreign.'),
  413: refusal('The request is too large.'),
  422: refusal('A fault in the notebook or the data, or a run past a limit or the profile.'),
  503: {
    ...refusal('The queue is full.'),
    headers: { 'Retry-After': { description: 'Seconds to wait.', schema: { type: 'integer' } } },
  },
};

export const CHECK_PARAMETERS: RouteConfig['parameters'] = [
  { name: 'transaction', in: 'query', description: 'By default, all.', schema: { type: 'string' } },
  { name: 'strict', in: 'query', description: 'A warning makes ok false.', schema: { type: 'boolean' } },
];

export const CHECK_RESPONSES: RouteConfig['responses'] = {
  ...RENDER_RESPONSES,
  200: {
    description: 'The diagnostics, whether or not there are errors among them.',
    content: {
      'application/json': { schema: z.object({ ok: z.boolean(), diagnostics: z.array(diagnostic) }).openapi('Check') },
    },
  },
  422: refusal('The check went past a limit.'),
};

export const GENERATE_PARAMETERS: RouteConfig['parameters'] = [
  { name: 'transaction', in: 'query', description: 'By default, the last.', schema: { type: 'string' } },
  { name: 'strict', in: 'query', description: 'Treat a warning as an error.', schema: { type: 'boolean' } },
];

export const GENERATE_RESPONSES: RouteConfig['responses'] = {
  ...RENDER_RESPONSES,
  200: {
    description: 'The program, in TypeScript.',
    headers: { 'Fanfold-Warnings': { description: 'How many warnings there were.', schema: { type: 'integer' } } },
    content: { 'text/plain': { schema: { type: 'string' } } },
  },
};

const notebookText = { schema: { type: 'string', description: 'A notebook file.' } } as const;

export const NOTEBOOK_BODY: RouteConfig['requestBody'] = {
  required: true,
  content: {
    'application/yaml': notebookText,
    'application/zip': {
      schema: { type: 'string', format: 'binary', description: 'A bundle: a notebook with its data.' },
    },
    'application/json': {
      schema: { type: 'object', description: 'A notebook. Its schema ships as fanfold/notebook.schema.json.' },
    },
    'multipart/form-data': {
      schema: {
        type: 'object',
        description:
          'The notebook, a part file.NAME for each of its files that is uploaded, a part logo.PATH for each logo, and a part change.RECORD.FIELD for each changed value.',
        required: ['notebook'],
        properties: { notebook: { type: 'string', format: 'binary' } },
        additionalProperties: { type: 'string', format: 'binary' },
      },
    },
  },
};

export const FILES_BODY: RouteConfig['requestBody'] = {
  content: {
    'multipart/form-data': {
      schema: {
        type: 'object',
        description:
          "A part file.NAME for each of the notebook's files that is replaced, logo.PATH for each logo, and change.RECORD.FIELD for each changed value.",
        additionalProperties: { type: 'string', format: 'binary' },
      },
    },
  },
};
