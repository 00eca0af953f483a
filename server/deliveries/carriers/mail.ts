// One message for each document and recipient, so that each has an outcome of its own, and none sees another's address.
import { buffer } from 'node:stream/consumers';
import { createTransport } from 'nodemailer';
import { counted, listed, quoted } from '../../../core/index.ts';
import { isAllowed, parseAddress } from '../addresses.ts';
import { oneLine, refuseLarge } from '../parcel.ts';
import { type DefinitionOf } from '../shapes.ts';
import { Undelivered } from '../undelivered.ts';
import { type Carrier, typedRecipients } from './carrier.ts';
import { connectionFault, quotable, tlsOptions } from './connection.ts';

const WHO = 'The mail server';
const PORTS = { starttls: 587, tls: 465, none: 25 };

interface SmtpFault {
  readonly code?: string;
  readonly command?: string;
  readonly response?: string;
  readonly responseCode?: number;
}

function allowedAddress(typed: string, domains: readonly string[]): string {
  const parsed = parseAddress(typed);
  if (!parsed) throw new Undelivered(`${quoted(oneLine(typed))} is not an e-mail address.`);
  if (isAllowed(parsed.domain, domains)) return parsed.address;
  throw new Undelivered(`Mail may not go to ${parsed.address}, only to ${listed([...domains], 'and')}.`);
}

function refusal(thrown: SmtpFault, quote: (text: string) => string): Undelivered {
  const { code, command, response = '', responseCode } = thrown;
  if (!responseCode && code !== 'EAUTH' && code !== 'EMESSAGE') return connectionFault(WHO, thrown);
  const isPassing = responseCode !== undefined && responseCode < 500;
  // 421 closes the connection, and 530 asks for a login or for TLS.
  const isOwn = (command === 'RCPT TO' || code === 'EMESSAGE') && responseCode !== 421 && responseCode !== 530;
  const what =
    code === 'EAUTH'
      ? 'the login'
      : { STARTTLS: 'STARTTLS', 'MAIL FROM': 'the sender', 'RCPT TO': 'the recipient' }[command ?? ''];
  const words = response ? `: ${quote(response)}` : '';
  const message = `${WHO} ${isPassing ? 'put off' : 'refused'} ${code === 'EMESSAGE' || !what ? 'the message' : what}${words}.`;
  return new Undelivered(message, { isPassing, stopsAll: !isOwn });
}

export function mailCarrier(definition: DefinitionOf<'mail'>, password: string): Carrier {
  const { host, security, user, domains, fromName = '', replyTo } = definition;
  const [from, wait] = [parseAddress(definition.from), definition.seconds * 1000];
  const quote = (text: string): string => quotable(text, user, password);
  const transport = createTransport({
    pool: true,
    maxConnections: 1,
    // The job decides what is sent again.
    maxRequeues: 0,
    host,
    port: definition.port ?? PORTS[security],
    secure: security === 'tls',
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    tls: tlsOptions(definition.certificate),
    ...(user && { auth: { user, pass: password }, forceAuth: true }),
    connectionTimeout: wait,
    greetingTimeout: wait,
    socketTimeout: wait,
    dnsTimeout: wait,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return {
    async check(parcel) {
      const addresses = typedRecipients(parcel).map((typed) => allowedAddress(typed, domains));
      if (!addresses.length)
        throw new Undelivered('It has no address to go to. Give the destination or the burst a "to".');
      await refuseLarge(parcel, definition.maxMegabytes);
      return [...new Map(addresses.map((each) => [each.toLowerCase(), each])).values()];
    },
    async send(parcel, { id, recipient }) {
      const { fileName, label, records } = parcel;
      const content = await buffer(parcel.open());
      try {
        const { response } = await transport.sendMail({
          envelope: { from: from?.address, to: [recipient] },
          from: { name: fromName, address: from?.address ?? '' },
          to: { name: '', address: recipient },
          replyTo,
          messageId: `<${id}@${from?.domain}>`,
          subject: parcel.subject ?? label,
          text: parcel.message || `Attached is ${fileName}, with ${counted(records, 'record')}.`,
          // RFC 3834: no absence notice is sent back.
          headers: { 'Auto-Submitted': 'auto-generated' },
          attachments: [
            { filename: fileName, contentType: parcel.mediaType, content, contentTransferEncoding: 'base64' },
          ],
        });
        return `${WHO} answered ${quote(response)}.`;
      } catch (thrown) {
        throw refusal(thrown as SmtpFault, quote);
      }
    },
    close: () => transport.close(),
  };
}
