import { isIP } from 'node:net';

/** Only the entries that our own proxies added to X-Forwarded-For can be believed; a client may write the rest. */
export function clientAddress(
  peer: string | undefined,
  forwardedFor: string | undefined,
  proxies = 0,
): string | undefined {
  const entry = proxies ? forwardedFor?.split(',').at(-proxies)?.trim() : undefined;
  // Some proxies add the port.
  const forwarded = entry?.replace(/^\[(.*)\](:\d+)?$/, '$1').replace(/^([\d.]+):\d+$/, '$1');
  return (forwarded && isIP(forwarded) ? forwarded : peer)?.replace(/^::ffff:(?=\d+\.)/i, '');
}
