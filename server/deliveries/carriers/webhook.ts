// A document as a message of Standard Webhooks.
import { createHmac } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { type Parcel, refuseLarge } from '../parcel.ts';
import { KEY_FORM, signingKey } from '../secrets.ts';
import { type DefinitionOf } from '../shapes.ts';
import { Undelivered } from '../undelivered.ts';
import { type Carrier, NOBODY } from './carrier.ts';
import { post } from './post.ts';

const PIECE = 2 ** 16;

async function payloadOf(parcel: Parcel, owner: string, timestamp: string): Promise<Buffer> {
  const { job, number: document, label, fileName, mediaType, records, to, subject = null, message = null } = parcel;
  const bytes = await buffer(parcel.open());
  const data = { job, owner, document, label, fileName, mediaType, records, to, subject, message, size: bytes.length };
  const type = job === null ? 'document.test' : 'document.ready';
  return Buffer.from(JSON.stringify({ type, timestamp, data: { ...data, content: bytes.toString('base64') } }));
}

/** So that a slow line is seen to move, and is not taken for silence. */
function* piecesOf(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += PIECE) yield bytes.subarray(at, at + PIECE);
}

export function webhookCarrier(definition: DefinitionOf<'webhook'>, secret: string, owner: string): Carrier {
  const { name, url, seconds, certificate, maxMegabytes } = definition;
  const key = signingKey(secret);
  if (!key) throw new Undelivered(`The secret of ${name} must be ${KEY_FORM}.`, { stopsAll: true });
  return {
    async check(parcel) {
      await refuseLarge(parcel, maxMegabytes);
      return [NOBODY];
    },
    async send(parcel, sending) {
      const payload = await payloadOf(parcel, owner, sending.madeAt);
      const [id, now] = [`msg_${sending.id}`, Math.floor(Date.now() / 1000)];
      // The standard's own library hashes in JavaScript, which would hold up the server for a large document.
      const signature = createHmac('sha256', key).update(`${id}.${now}.`).update(payload).digest('base64');
      const headers = {
        'Content-Type': 'application/json',
        'Content-Length': payload.length,
        'webhook-id': id,
        'webhook-timestamp': now,
        'webhook-signature': `v1,${signature}`,
      };
      const who = 'The receiver';
      const { status } = await post({ who, url: new URL(url), headers, body: piecesOf(payload), seconds, certificate });
      return `${who} answered ${status} to ${id}.`;
    },
  };
}
