// Uploaded bytes, kept once however many notebooks and versions have them. A hash is no right to read them.
import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { fault } from '../../core/index.ts';
import { foreignKeys } from './structure.ts';
import { type Store, timestamp } from './store.ts';

/** Small enough that storing or reading one does not hold up other requests. */
const CHUNK_BYTES = 1 << 20;

export interface Attachment {
  /** SHA-256, in hexadecimal. */
  readonly hash: string;
  readonly size: number;
}

function* chunksOf(bytes: Uint8Array): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    yield Buffer.from(bytes.buffer, bytes.byteOffset + at, Math.min(CHUNK_BYTES, bytes.length - at));
}

export async function hashOf(bytes: Uint8Array): Promise<string> {
  const hash = createHash('sha256');
  for (const chunk of chunksOf(bytes)) await setImmediate(hash.update(chunk));
  return hash.digest('hex');
}

/** Call it in the write that stores the row which refers to it, or it may be swept away first. */
export async function attach(store: Store, bytes: Uint8Array): Promise<Attachment> {
  const attachment = { hash: await hashOf(bytes), size: bytes.length };
  await store.write(async () => {
    const { db } = store;
    if (await db.selectFrom('attachments').select('hash').where('hash', '=', attachment.hash).executeTakeFirst())
      return;
    await db
      .insertInto('attachments')
      .values({ ...attachment, stored_at: timestamp() })
      .execute();
    let number = 0;
    for (const chunk of chunksOf(bytes)) {
      await db
        .insertInto('attachment_chunks')
        .values({ hash: attachment.hash, number: number++, bytes: chunk })
        .execute();
      await setImmediate();
    }
  });
  return attachment;
}

/** The bytes have a buffer of their own, so they can be moved to a worker. */
export async function readAttachment({ db }: Store, hash: string): Promise<Uint8Array<ArrayBuffer>> {
  const gone = fault('missing-file', 'The stored data has been deleted.');
  const found = await db.selectFrom('attachments').select('size').where('hash', '=', hash).executeTakeFirst();
  if (!found) throw gone;
  const bytes = new Uint8Array(found.size);
  const chunks = db.selectFrom('attachment_chunks').select('bytes').where('hash', '=', hash);
  for (let [at, number] = [0, 0]; at < bytes.length; number++) {
    const chunk = await chunks.where('number', '=', number).executeTakeFirst();
    if (!chunk) throw gone;
    bytes.set(chunk.bytes, at);
    at += chunk.bytes.length;
    if (at < bytes.length) await setImmediate();
  }
  return bytes;
}

/** Deletes those that no row refers to by a foreign key. Call it in a write that may have removed the last such row. */
export function sweepAttachments(store: Store): Promise<void> {
  return store.write(async () => {
    const references = (await foreignKeys(store)).filter(
      ({ table, target }) => target === 'attachments' && table !== 'attachment_chunks',
    );
    const unused = references.map(
      ({ table, column }) =>
        sql<boolean>`not exists (select 1 from ${sql.table(table)} where ${sql.id(table, column)} = attachments.hash)`,
    );
    await store.db
      .deleteFrom('attachments')
      .where((row) => row.and(unused))
      .execute();
  });
}
