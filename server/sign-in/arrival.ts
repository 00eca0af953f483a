import { type Context } from 'hono';
import { type Services } from '../http/services.ts';
import { refused } from '../rights/refused.ts';
import { type Arrival } from './admit.ts';
import { readCookie } from './cookies.ts';

export function arrivalOf(context: Context, { store, settings, hooks, addressOf }: Services): Arrival {
  if (!settings.team)
    throw refused('conflict', 'no-team', 'This server has no logins. Start it with --team for those.');
  const [address, browser] = [addressOf(context), context.req.header('User-Agent')];
  return { store, settings, hooks, address, browser, replaces: readCookie(context, settings, 'login') };
}

/** The page's address, with a slash at its end. The guard has checked the Host. */
export function pageAddress(context: Context, { settings }: Services): string {
  return settings.publicUrl ?? `http://${context.req.header('Host') ?? ''}/`;
}
