// What the destinations on a network have in common.
import { X509Certificate } from 'node:crypto';
import { checkServerIdentity, type ConnectionOptions } from 'node:tls';
import { withoutSecrets } from '../../operation/secrets.ts';
import { oneLine } from '../parcel.ts';
import { Undelivered } from '../undelivered.ts';

const PASSING: readonly (readonly [RegExp, string])[] = [
  [/ETIMEDOUT/, 'did not answer in time'],
  [/ECONNREFUSED/, 'refused the connection'],
  [/ENOTFOUND|EAI_|EDNS/, 'has a name that could not be looked up'],
  [/UNREACH/, 'cannot be reached'],
];
const LASTING: readonly (readonly [RegExp, string])[] = [
  [/ALTNAME|altnames/, 'has a certificate for another name'],
  [/CERT|UNABLE_TO_VERIFY|certificate/, 'has a certificate that is not trusted, or has expired'],
  [/ERR_SSL|EPROTO\b|SSL routines/, 'does not speak TLS there'],
  [/HPE_|EPROTOCOL/, 'answered in another protocol'],
];

/** A certificate is always checked. The very one that the administrator gave passes under any name, as a printer's must. */
export function tlsOptions(certificate: string | undefined): ConnectionOptions {
  if (certificate === undefined) return { rejectUnauthorized: true };
  const { raw } = new X509Certificate(certificate);
  return {
    rejectUnauthorized: true,
    ca: certificate,
    checkServerIdentity: (host, peer) => (peer.raw.equals(raw) ? undefined : checkServerIdentity(host, peer)),
  };
}

/** In words of our own, since Node's give away the host, which only an administrator may see. */
export function connectionFault(who: string, thrown: unknown): Undelivered {
  const { code, originalCode, message } = thrown as Partial<Record<string, string>>;
  const said = (reasons: typeof PASSING): string | undefined =>
    reasons.find(([sign]) => sign.test(`${code} ${originalCode} ${message}`))?.[1];
  const lasting = said(PASSING) ? undefined : said(LASTING);
  const why = lasting ?? said(PASSING) ?? 'broke the connection off';
  return new Undelivered(`${who} ${why}.`, { isPassing: !lasting, stopsAll: true });
}

/** The other side's words, which might repeat the login in any form that it was sent in. */
export function quotable(text: string, user: string | undefined, password: string): string {
  const encoded = [`\0${user}\0${password}`, `${user}:${password}`, password].map((each) =>
    Buffer.from(each).toString('base64'),
  );
  const hidden = password ? [...encoded, password].reduce((rest, each) => rest.replaceAll(each, '***'), text) : text;
  return oneLine(withoutSecrets(hidden)).replace(/\.$/, '');
}
