import { type Context } from 'hono';
import { type ExitHost } from '../../core/index.ts';
import { type Access } from '../runs/access.ts';
import { type ErrandName, type InputOf, type OutputOf } from '../workers/errands.ts';
import { type RenderPool } from '../workers/pool.ts';
import { replyOf, reportOf } from './reply.ts';

interface Sending<N extends ErrandName> {
  readonly errand: N;
  readonly input: InputOf<N>;
  /** It is moved to the worker, and is empty here afterwards. */
  readonly body?: Uint8Array<ArrayBuffer>;
  readonly access: Access;
  readonly exits?: ExitHost;
}

function send<N extends ErrandName>(
  context: Context,
  pool: RenderPool,
  sending: Sending<N>,
): ReturnType<typeof reportOf> {
  const { errand, input, body = new Uint8Array(), ...lent } = sending;
  return reportOf(context, pool, { errand, input, body }, lent);
}

/** Answers the request with what an errand gives. */
export async function errandReply<N extends ErrandName>(
  context: Context,
  pool: RenderPool,
  sending: Sending<N>,
  headers: Record<string, string> = { 'Content-Type': 'application/json' },
): Promise<Response> {
  return replyOf(context, await send(context, pool, sending), headers);
}

/** What an errand gives, after its way through JSON. */
export async function errandResult<N extends ErrandName>(
  context: Context,
  pool: RenderPool,
  sending: Sending<N>,
): Promise<OutputOf<N>> {
  return (await new Response((await send(context, pool, sending)).body).json()) as OutputOf<N>;
}
