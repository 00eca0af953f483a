// Only the plainest form of an address is taken, so that no mail server can read another domain into it than we do.
import { domainToASCII } from 'node:url';

/** Without quotes, and without % and !, by which old relays route to another host. */
const LOCAL_PART = /^[\w#$&'*+/=?^`{|}~-]+(\.[\w#$&'*+/=?^`{|}~-]+)*$/;
const DOMAIN = /^([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)*[a-z]([a-z\d-]{0,61}[a-z\d])?$/;

function asciiDomain(typed: string): string | undefined {
  // The conversion would drop or decode much that has no place in a domain.
  const domain = /^[\p{L}\p{M}\p{N}.-]+$/u.test(typed) ? domainToASCII(typed) : '';
  return DOMAIN.test(domain) ? domain : undefined;
}

/** With its domain in lower-case ASCII. Undefined if it is anything but one bare address. */
export function parseAddress(text: string): { address: string; domain: string } | undefined {
  const [local, typed = '', ...more] = text.split('@');
  const domain = asciiDomain(typed);
  // A reader's program would decode =?…?= as other text.
  if (!domain || more.length || !LOCAL_PART.test(local) || local.includes('=?') || local.length > 64) return undefined;
  const address = `${local}@${domain}`;
  return address.length <= 254 ? { address, domain } : undefined;
}

export function isDomainRule(rule: string): boolean {
  return rule === '*' || asciiDomain(rule.replace(/^\*\./, '')) !== undefined;
}

export function isAllowed(domain: string, rules: readonly string[]): boolean {
  return rules.some(
    (rule) =>
      rule === '*' ||
      (rule.startsWith('*.') ? domain.endsWith(`.${asciiDomain(rule.slice(2))}`) : domain === asciiDomain(rule)),
  );
}
