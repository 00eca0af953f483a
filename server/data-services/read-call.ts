import { type Context } from 'hono';
import type * as z from 'zod';
import { advice, nearest } from '../../core/index.ts';
import { problem } from '../http/problem.ts';
import { checked } from '../http/read-request.ts';
import { parseNow } from '../runs/environment.ts';
import { type RunOrder } from '../runs/prepare-run.ts';
import { orderFor, type ServiceAddress } from './answers.ts';
import { type callBody } from './shapes.ts';
import { MAX_ANSWER_RECORDS, USUAL_DIRECT_LIMIT } from './terms.ts';

export type Asked = z.output<typeof callBody>;

const INPUT = 'input.';

/** As JSON would have it, if the text is one. */
function typed(key: string, text: string): unknown {
  if (key === 'strict') return { '': true, true: true, 1: true, false: false, 0: false }[text.toLowerCase()] ?? text;
  return ['version', 'limit', 'pageSize'].includes(key) && /^-?\d+$/.test(text) ? Number(text) : text;
}

/** A query by the keys of `schema`, of which `inputs` stands for each input.NAME. Any other is refused. */
export function queryIn<S extends z.ZodObject>(context: Context, schema: S): z.output<S> {
  const query = new URL(context.req.url).searchParams;
  const takesInputs = 'inputs' in schema.shape;
  const known = Object.keys(schema.shape).filter((key) => key !== 'inputs');
  const [options, inputs]: [string, unknown][][] = [[], []];
  for (const [key, text] of query) {
    if (query.getAll(key).length > 1) throw problem(400, 'bad-query', `${key} is given twice.`);
    if (takesInputs && key.startsWith(INPUT)) inputs.push([key.slice(INPUT.length), text]);
    else if (known.includes(key)) options.push([key, typed(key, text)]);
    else {
      const hint = advice(nearest(key, known), takesInputs ? [...known, 'input.NAME'] : known);
      throw problem(400, 'bad-query', `${key} is not a parameter.${hint}`);
    }
  }
  const given = { ...Object.fromEntries(options), ...(takesInputs && { inputs: Object.fromEntries(inputs) }) };
  return checked(schema, given, 'bad-query');
}

export function textInputs({ inputs = {} }: Pick<Asked, 'inputs'>): Record<string, string> {
  return Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, String(value ?? '')]));
}

export function callOrder(address: ServiceAddress, asked: Asked): RunOrder {
  const { mode = 'direct', pageSize, narrow, strict = false, inputs = {} } = asked;
  const limit = asked.limit ?? (mode === 'direct' ? USUAL_DIRECT_LIMIT : undefined);
  const now = asked.now === undefined ? undefined : parseNow(asked.now);
  const wrong = [
    asked.now !== undefined && now === undefined && 'now must be an ISO time such as 2026-01-02T03:04:05.',
    mode === 'direct' && pageSize !== undefined && 'A direct call has no pages. Give pageSize with mode=context.',
    mode === 'direct' &&
      Number(limit) > MAX_ANSWER_RECORDS &&
      `In direct mode, limit is at most ${MAX_ANSWER_RECORDS}. Page through more records with mode=context.`,
  ].find(Boolean);
  if (wrong) throw problem(400, 'bad-request', wrong);
  const numbers = Object.keys(inputs).filter((name) => typeof inputs[name] === 'number');
  return {
    ...orderFor(address, { inputs: textInputs(asked), narrow, now, strict }),
    service: { mode, limit, numbers },
  };
}
