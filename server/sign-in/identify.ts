import { type Context } from 'hono';
import { type Services } from '../http/services.ts';
import { type Actor, localActor } from '../rights/actor.ts';
import { refused } from '../rights/refused.ts';
import { readCookie } from './cookies.ts';
import { actorOfLogin } from './logins.ts';
import { actorOfToken } from './tokens.ts';

/** Who makes a request; undefined for a stranger. Any other scheme than Bearer may be meant for a proxy. */
export async function identify(context: Context, { store, settings }: Services): Promise<Actor | undefined> {
  if (!settings.team) return localActor('local');
  const bearer = /^Bearer\b\s*(.*)$/i.exec(context.req.header('Authorization') ?? '');
  if (bearer) return actorOfToken(store, bearer[1]);
  if (context.get('isEmbedded'))
    throw refused('signed-out', 'signed-out', "Another site's page needs a token. A login does not count there.");
  const secret = readCookie(context, settings, 'login');
  return secret === undefined ? undefined : actorOfLogin({ store, settings }, secret);
}
