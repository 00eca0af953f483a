// One service's OpenAPI 3.1 document.
import * as z from 'zod';
import {
  isNumber,
  type Service,
  type ServiceField,
  type ServiceInput,
  type ServicePlace,
  type ValueType,
} from './describe.ts';
import { answer, CALL_REFUSALS, callOptions, PAGE_REFUSALS, pageSize, problem } from './shapes.ts';

type Schema = Readonly<Record<string, unknown>> & { readonly properties?: Readonly<Record<string, Schema>> };

const DATE = '\\d{4}-\\d{2}-\\d{2}';
/** A time has no offset and may have no date, so it is none of JSON Schema's formats. */
const VALUES: Readonly<Record<ValueType, Schema & { readonly type: readonly string[] }>> = {
  text: { type: ['string'] },
  binary: { type: ['string'], pattern: '^[0-9A-Fa-f]+$' },
  decimal: { type: ['string'], format: 'decimal', pattern: '^-?\\d+(\\.\\d+)?$' },
  integer: { type: ['integer'] },
  float: { type: ['number'] },
  date: { type: ['string'], format: 'date' },
  time: { type: ['string'], pattern: `^(${DATE}T)?\\d{2}:\\d{2}:\\d{2}(\\.\\d)?$` },
  unknown: { type: ['string', 'number'] },
};

const DENIALS = {
  401: 'The server has logins, and the request has no valid login or token.',
  403: "The user or the token may not do this, or the rights that a cursor's result was made by have changed.",
};

function schemaOf(shape: z.ZodType): Schema {
  return { ...z.toJSONSchema(shape), $schema: undefined } as Schema;
}

function orEmpty(type: ValueType): Schema {
  return { ...VALUES[type], type: [...VALUES[type].type, 'null'] };
}

function fieldSchema({ heading, format, type, dimensions }: ServiceField): Schema {
  let schema = orEmpty(type);
  for (let i = 0; i < dimensions; i++) schema = { type: 'array', items: schema };
  if (type !== 'unknown') return { title: heading, ...schema, 'x-format': format };
  return { title: heading, ...schema, description: 'The data has no value to tell its type by.' };
}

/** A query has no null. An empty text stands for it. */
function inputSchema({ heading, format, type, initial }: ServiceInput, where: 'query' | 'body'): Schema {
  const length = /^A(\d+)$/.exec(format)?.[1];
  const empty = where === 'body' && initial === '' ? null : undefined;
  return {
    title: heading,
    ...(where === 'body' ? orEmpty(type) : { ...VALUES[type], type: VALUES[type].type[0] }),
    maxLength: length && Number(length),
    default: initial ? (isNumber(type) ? Number(initial) : initial) : empty,
    'x-format': format,
  };
}

function objectOf(members: readonly (readonly [name: string, schema: Schema, required: boolean])[]): Schema {
  return {
    type: 'object',
    properties: Object.fromEntries(members.map(([name, schema]) => [name, schema])),
    required: members.flatMap(([name, , required]) => (required ? [name] : [])),
    additionalProperties: false,
  };
}

function reference(name: string): Schema {
  return { $ref: `#/components/schemas/${name}` };
}

function responses(refusals: Readonly<Record<number, string>>): object {
  const content = { 'application/problem+json': { schema: reference('Problem') } };
  return Object.fromEntries(
    Object.entries({ ...DENIALS, ...refusals }).map(([status, description]) => [status, { description, content }]),
  );
}

function serverOf({ server = '', library, notebook }: ServicePlace): object {
  const inLibrary = (name: string): string =>
    `${server}/api/v1/libraries/${name}/notebooks/${encodeURIComponent(notebook)}`;
  if (library !== undefined) return { url: inLibrary(encodeURIComponent(library)) };
  const variables = { library: { default: '~', description: 'The library that the notebook is saved in.' } };
  return { url: inLibrary('{library}'), variables };
}

function pathsOf({ transaction, inputs }: Service, options: Schema, { version }: ServicePlace): object {
  const path = `/services/${encodeURIComponent(transaction)}`;
  const records = { description: 'Records.', content: { 'application/json': { schema: reference('Answer') } } };
  const calling = { responses: { 200: records, ...responses(CALL_REFUSALS) } };
  const parameters = [
    ...inputs.map((input) => ({
      name: `input.${input.name}`,
      in: 'query',
      required: input.required,
      schema: inputSchema(input, 'query'),
    })),
    ...Object.entries(options.properties ?? {}).map(([name, { description, ...schema }]) => ({
      name,
      in: 'query',
      description,
      required: name === 'version' && version !== undefined,
      schema,
    })),
  ];
  const requestBody = { required: true, content: { 'application/json': { schema: reference('Call') } } };
  return {
    [path]: {
      get: { operationId: 'get', summary: 'Call it, with the inputs in the query', parameters, ...calling },
      post: { operationId: 'call', summary: 'Call it, with the inputs as JSON', requestBody, ...calling },
    },
    [`${path}/cursors/{cursor}`]: {
      parameters: [{ name: 'cursor', in: 'path', required: true, schema: { type: 'string' } }],
      get: {
        operationId: 'nextPage',
        summary: 'The next page of a fixed result. It can be asked for again.',
        parameters: [
          { name: 'pageSize', in: 'query', description: "By default, the call's.", schema: schemaOf(pageSize) },
        ],
        responses: { 200: records, ...responses(PAGE_REFUSALS) },
      },
      delete: {
        operationId: 'close',
        summary: 'Drop a fixed result',
        responses: { 204: { description: 'It is gone.' }, ...responses({ 404: CALL_REFUSALS[404] }) },
      },
    },
  };
}

/** Members that are undefined fall away in JSON. */
export function openApiOf(service: Service, place: ServicePlace): object {
  const { transaction, title, note, inputs, fields } = service;
  const { version } = place;
  const options = schemaOf(version === undefined ? callOptions : callOptions.extend({ version: z.literal(version) }));
  const answerSchema = schemaOf(answer);
  const needed = [inputs.some(({ required }) => required) && 'inputs', version !== undefined && 'version'];
  return {
    openapi: '3.1.0',
    info: { title, summary: `The data service ${transaction}`, description: note, version: String(version ?? 'last') },
    servers: [serverOf(place)],
    // A server without logins needs no token.
    security: [{ token: [] }, {}],
    paths: pathsOf(service, options, place),
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas: {
        Inputs: objectOf(inputs.map((input) => [input.name, inputSchema(input, 'body'), input.required])),
        Record: objectOf(fields.map((field) => [field.name, fieldSchema(field), true])),
        Call: {
          ...options,
          properties: { inputs: reference('Inputs'), ...options.properties },
          required: needed.filter(Boolean),
        },
        Answer: {
          ...answerSchema,
          properties: { ...answerSchema.properties, records: { type: 'array', items: reference('Record') } },
        },
        Problem: schemaOf(problem),
      },
    },
  };
}
