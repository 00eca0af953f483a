import { type MiddlewareHandler } from 'hono';
import { type ServerSettings } from '../http/settings.ts';

/** Adds what a response has not set for itself. */
export function securityHeaders({ team, publicUrl }: ServerSettings): MiddlewareHandler {
  const usual = Object.entries({
    'X-Content-Type-Options': 'nosniff',
    // A report's address holds its inputs.
    'Referrer-Policy': 'same-origin',
    'Permissions-Policy': 'camera=(), geolocation=(), microphone=(), payment=(), usb=()',
    ...(team && { 'X-Frame-Options': 'SAMEORIGIN', 'Cross-Origin-Resource-Policy': 'same-origin' }),
    ...(publicUrl?.startsWith('https:') && { 'Strict-Transport-Security': 'max-age=31536000' }),
  });
  return async (context, next) => {
    await next();
    const { headers } = context.res;
    for (const [name, value] of usual) if (!headers.has(name)) headers.set(name, value);
    // A browser's viewer of PDFs is an object in a page of its own making, which a policy would keep out.
    if (!headers.has('Content-Security-Policy') && headers.get('Content-Type') !== 'application/pdf')
      headers.set('Content-Security-Policy', "default-src 'none'");
  };
}
