import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { type MiddlewareHandler } from 'hono';
import { isLoopback, loopbackOnly } from '../http/loopback.ts';
import { problem } from '../http/problem.ts';
import { hasLoginCookie } from './cookies.ts';
import { type SignInSettings } from './settings.ts';

const READS = ['GET', 'HEAD'];

/**
 * Keeps other sites' pages from acting with a user's login. Such a page may come by a name of its own that resolves to
 * this server (a foreign Host), or ask across sites. A sibling domain or another port counts as another site, though
 * SameSite would send it the cookie.
 */
export function guard(settings: SignInSettings & { readonly host: string }): MiddlewareHandler {
  if (!settings.team) return loopbackOnly;
  const publicUrl = settings.publicUrl === undefined ? undefined : new URL(settings.publicUrl);
  const names = [settings.host, publicUrl?.hostname ?? hostname()].map((name) => name.toLowerCase());
  return (context, next) => {
    const { req: request } = context;
    const host = (request.header('Host') ?? '').toLowerCase();
    const name = host.replace(/:\d+$/, '');
    // Nobody can point an address at us as they can a name, and health checks come by one.
    if (!names.includes(name) && !isLoopback(name) && !isIP(name.replace(/^\[|\]$/g, '')))
      throw problem(
        403,
        'foreign-host',
        'This server does not answer to that name. Its operator can give the right one with --public-url.',
      );
    if (context.get('isEmbedded')) return next();

    const [origin, site] = [request.header('Origin')?.toLowerCase(), request.header('Sec-Fetch-Site')];
    const isRead = READS.includes(request.method);
    const isForeign = site === 'cross-site' || site === 'same-site';
    // A link from elsewhere may open a report, and the provider sends the user back by one. The other site sees nothing.
    const isFollowedLink = isRead && request.header('Sec-Fetch-Dest') === 'document';
    if (origin !== undefined && origin !== (publicUrl?.origin ?? `http://${host}`)) {
      const advice = publicUrl ? `Its own are at ${publicUrl.href}` : 'Behind a proxy, it needs --public-url.';
      throw problem(403, 'foreign-origin', `This server does not take requests from another site's pages. ${advice}`);
    }
    if (isForeign && !isFollowedLink && (!isRead || request.path.startsWith('/api/')))
      throw problem(403, 'foreign-origin', "This server does not take requests from another site's pages.");
    if (!isRead && origin === undefined && site !== 'same-origin' && hasLoginCookie(context, settings))
      throw problem(
        403,
        'foreign-origin',
        "A change by a login must come from Fanfold's own page. A program uses a token.",
      );
    return next();
  };
}
