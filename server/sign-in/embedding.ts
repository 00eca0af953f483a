// The two things that another site's page may ask for: the custom element's script, and a stored report.
import { type Context, type MiddlewareHandler } from 'hono';
import { type SignInSettings } from './settings.ts';

export const ELEMENT_PATH = '/fanfold-report.js';
const STORED_REPORT = /^\/api\/v1\/libraries\/[^/]+\/notebooks\/[^/]+\/render$/;

const PREFLIGHT = { 'Access-Control-Allow-Headers': 'Authorization', 'Access-Control-Max-Age': '600' };

declare module 'hono' {
  interface ContextVariableMap {
    /** The request may come from a foreign page, so no login counts for it. */
    isEmbedded?: boolean;
  }
}

/** The origin that may read the answer. The script is anyone's, so that the element can say why it shows no report. */
function readerOf({ req: request }: Context, origins: readonly string[]): string | undefined {
  const method = request.method === 'OPTIONS' ? request.header('Access-Control-Request-Method') : request.method;
  if (method !== 'GET') return undefined;
  if (request.path === ELEMENT_PATH) return '*';
  return STORED_REPORT.test(request.path) ? origins.find((origin) => origin === request.header('Origin')) : undefined;
}

/** Goes before the guard, which then checks only the Host of what this has let in. */
export function embedding({ embedOrigins = [] }: SignInSettings): MiddlewareHandler {
  return async (context, next) => {
    const reader = readerOf(context, embedOrigins);
    if (reader === undefined) return next();
    context.set('isEmbedded', true);
    if (context.req.method === 'OPTIONS') context.res = new Response(null, { status: 204, headers: PREFLIGHT });
    else await next();
    const { headers } = context.res;
    headers.set('Access-Control-Allow-Origin', reader);
    if (reader === '*') return;
    headers.set('Access-Control-Expose-Headers', 'Fanfold-Warnings');
    headers.append('Vary', 'Origin');
  };
}
