import { type Context } from 'hono';
import { type ErrandTask, type Lent, type Task } from '../workers/messages.ts';
import { type Outcome, type RenderPool } from '../workers/pool.ts';
import { busy, Problem } from './problem.ts';

type Report = Extract<Outcome, { kind: 'report' }>;

const STATUS = { request: 400, notebook: 422 } as const;
const BY_CODE: Readonly<Record<string, number | undefined>> = {
  locked: 403,
  'no-right': 403,
  'forbidden-scope': 403,
  'needs-post': 405,
  conflict: 409,
  'key-reused': 409,
};

/** A refusal is thrown as a `Problem`. */
export function reportIn(outcome: Outcome): Report {
  if (outcome.kind === 'busy') throw busy();
  if (outcome.kind !== 'refused') return outcome;
  const { fault, diagnostics } = outcome;
  const status = BY_CODE[diagnostics[0].code] ?? STATUS[fault];
  throw new Problem(status, diagnostics, status === 405 ? { Allow: 'POST' } : {});
}

/** What a worker makes of a task. */
export async function reportOf(
  context: Context,
  pool: RenderPool,
  task: Task | ErrandTask,
  lent: Lent,
): Promise<Report> {
  return reportIn(await pool.render(task, context.req.raw.signal, lent));
}

export async function replyOf(context: Context, { body }: Report, own: Record<string, string>): Promise<Response> {
  const headers = {
    ...own,
    'Cache-Control': 'no-store',
    // A chunked reply that breaks off lacks its last chunk, so no client can take it for whole.
    ...(body instanceof Uint8Array ? { 'Content-Length': String(body.length) } : { 'Transfer-Encoding': 'chunked' }),
  };
  if (context.req.method !== 'HEAD') return new Response(body, { headers });
  // Hono answers HEAD by dropping the body of a GET unread, which would hold the worker.
  if (body instanceof ReadableStream) await body.cancel();
  return new Response(null, { headers });
}
