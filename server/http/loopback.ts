import { isIPv4 } from 'node:net';
import { type MiddlewareHandler } from 'hono';
import { problem } from './problem.ts';

export function isLoopback(hostname: string): boolean {
  return isIPv4(hostname) ? hostname.startsWith('127.') : /^(localhost|::1|\[::1\])$/i.test(hostname);
}

/**
 * Without logins, a web page that the user has open is the threat: by a name of its own that resolves to
 * this machine (a foreign Host), or by posting across sites (a foreign Origin).
 */
export const loopbackOnly: MiddlewareHandler = (context, next) => {
  const host = context.req.header('Host') ?? '';
  if (!isLoopback(host.replace(/:\d+$/, '')))
    throw problem(403, 'foreign-host', 'This server answers only to localhost and loopback addresses.');
  if (context.get('isEmbedded')) return next();
  const origin = context.req.header('Origin');
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
    throw problem(403, 'foreign-origin', "This server does not take requests from another site's pages.");
  }
  return next();
};
