import { type RouteConfig, z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { FORBIDDEN } from '../../../core/index.ts';
import { type Api } from '../../http/api.ts';
import { refusal } from '../../http/openapi.ts';
import { Problem } from '../../http/problem.ts';
import { errandReply } from '../../http/send-errand.ts';
import { type Caller } from '../../rights/caller.ts';
import { type ErrandName, type InputOf } from '../../workers/errands.ts';
import { accessFor } from '../access-for.ts';
import { allowingProfile } from '../store-shelf.ts';

export const FILES = '/api/v1/user-files';
export const FILE = `${FILES}/{owner}/{name}`;
export const UNKNOWN: RouteConfig['responses'] = {
  404: refusal('There is no such user file, or the user has no right on it. The owner ~ is the user.'),
};
export const WORKED: RouteConfig['responses'] = {
  ...UNKNOWN,
  422: refusal('The file does not allow it as it is.'),
  503: refusal('Too many requests are waiting.'),
};
export const flag = z.enum(['true', 'false']).optional();

const BYTES = 'application/octet-stream';
export const BINARY = { [BYTES]: { schema: { type: 'string', format: 'binary' } } } as const;
export const AS_BYTES = { 'Content-Type': BYTES };

/** A worker's refusal keeps its code, but not its reason. */
const STATUSES: Readonly<Partial<Record<string, number>>> = {
  'bad-name': 400,
  forbidden: 403,
  'forbidden-change': 403,
  'forbidden-scope': 403,
  'compulsory-log': 403,
  [FORBIDDEN]: 403,
  'unknown-user-file': 404,
  'unknown-shared-file': 404,
  'name-taken': 409,
  'key-reused': 409,
  'busy-user-file': 409,
  quota: 409,
  'stale-revision': 412,
};

export interface FileCall {
  readonly context: Context;
  readonly caller: Caller;
  readonly params: Readonly<Record<string, string>>;
}

/** As a notebook of the caller's would have it. */
export function nameIn({ caller, params }: FileCall): string {
  const typed = `${params.owner}/${params.name}`;
  return caller.rights.userFiles.address(typed).isMine && !params.name.includes('/') ? params.name : typed;
}

interface Sending {
  /** What the audit trail calls a change that it makes. */
  readonly action?: string;
  readonly body?: Uint8Array<ArrayBuffer>;
  readonly headers?: Record<string, string>;
}

/** Has a worker do the work, and gives its answer. */
export async function send<N extends ErrandName>(
  { services }: Api,
  { context, caller }: FileCall,
  errand: N,
  input: InputOf<N>,
  { action, body, headers }: Sending = {},
): Promise<Response> {
  await allowingProfile(caller);
  try {
    return await errandReply(
      context,
      services.pool,
      { errand, input, body, access: accessFor(caller, action) },
      headers,
    );
  } catch (thrown) {
    if (!(thrown instanceof Problem) || thrown.status !== 422) throw thrown;
    throw new Problem(STATUSES[thrown.diagnostics[0].code] ?? 422, thrown.diagnostics);
  }
}

export function created(response: Response): Response {
  return new Response(response.body, { status: 201, headers: response.headers });
}
