import { type z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { advice, error, nearest } from '../../core/index.ts';
import { problem, Problem } from './problem.ts';
import { type BodyReader } from './read-body.ts';

const MAX_ISSUES = 20;

export function checked<S extends z.ZodType>(schema: S, given: unknown, code: string): z.output<S> {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const diagnostics = parsed.error.issues.slice(0, MAX_ISSUES).map((issue) => {
    const path = issue.path.map((step) => (typeof step === 'number' ? step : String(step)));
    return error(code, `${path.length ? `${path.join('.')}: ` : ''}${issue.message.replace(/\.?$/, '.')}`, { path });
  });
  throw new Problem(400, diagnostics);
}

/** A misspelt parameter is refused: passing over it would answer another question than the one asked. */
export function readQuery<S extends z.ZodObject>(context: Context, schema: S): z.output<S> {
  const [query, known] = [new URL(context.req.url).searchParams, Object.keys(schema.shape)];
  for (const key of query.keys()) {
    if (query.getAll(key).length > 1) throw problem(400, 'bad-query', `${key} is given twice.`);
    if (!known.includes(key))
      throw problem(400, 'bad-query', `${key} is not a parameter.${advice(nearest(key, known), known)}`);
  }
  return checked(schema, Object.fromEntries(query), 'bad-query');
}

export function readJson<S extends z.ZodType>(context: Context, schema: S, bodies: BodyReader): Promise<z.output<S>> {
  return bodies.read(context.req.raw, (bytes) => {
    let given: unknown;
    try {
      given = bytes.length ? JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes)) : {};
    } catch {
      throw problem(400, 'bad-request', 'The body must be JSON in UTF-8.');
    }
    return Promise.resolve(checked(schema, given, 'bad-request'));
  });
}
