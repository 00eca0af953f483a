import { type Context } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { type CookieOptions } from 'hono/utils/cookie';
import { type NewLogin } from './logins.ts';
import { type SignInSettings } from './settings.ts';

/** `openid` holds a sign-in that is under way at the provider, and `notice` why it failed. */
type Purpose = 'login' | 'openid' | 'notice';

/** Browsers keep none for longer. */
const LONGEST_SECONDS = 400 * 86_400;

/** With the prefix __Host-, a browser takes the cookie from no sibling domain, and from no page without TLS. */
function optionsOf({ publicUrl }: SignInSettings): CookieOptions {
  const secure = publicUrl?.startsWith('https:');
  return { httpOnly: true, sameSite: 'Lax', path: '/', ...(secure && { secure, prefix: 'host' }) };
}

export function readCookie(context: Context, settings: SignInSettings, purpose: Purpose): string | undefined {
  return getCookie(context, `fanfold-${purpose}`, optionsOf(settings).prefix);
}

export function writeCookie(
  context: Context,
  settings: SignInSettings,
  purpose: Purpose,
  value: string,
  seconds: number,
): void {
  const maxAge = Math.min(Math.ceil(seconds), LONGEST_SECONDS);
  setCookie(context, `fanfold-${purpose}`, value, { ...optionsOf(settings), maxAge });
}

/** Reads it, and has the browser drop it. */
export function takeCookie(context: Context, settings: SignInSettings, purpose: Purpose): string | undefined {
  const value = readCookie(context, settings, purpose);
  if (value !== undefined) deleteCookie(context, `fanfold-${purpose}`, optionsOf(settings));
  return value;
}

export function hasLoginCookie(context: Context, settings: SignInSettings): boolean {
  return readCookie(context, settings, 'login') !== undefined;
}

export function writeLoginCookie(context: Context, settings: SignInSettings, { secret, expiresAt }: NewLogin): void {
  writeCookie(context, settings, 'login', secret, (Date.parse(expiresAt) - Date.now()) / 1000);
}
