// Large bytes that pass through the store: a job's body and output, and a cursor's result. They go in and out a chunk
// at a time, outside the writers' turns, so their size holds up nobody.
import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { type Refused, refused } from '../rights/refused.ts';
import { asBlob } from '../store/blobs.ts';
import { type Store, timestamp } from '../store/store.ts';

/** Every chunk but the last has this size, so an offset tells its chunk. */
const CHUNK_BYTES = 1 << 20;
/** One that is neither written to nor kept for this long has lost its writer. */
const ORPHAN_MS = 3_600_000;
const SWEPT_SPOOLS = 100;
const SWEPT_CHUNKS = 8;

export interface Spool {
  readonly id: string;
  readonly size: number;
}

export interface ByteRange {
  readonly offset?: number;
  readonly length?: number;
}

function gone(): Refused {
  return refused('gone', 'expired', 'The stored data has expired, or has been deleted.');
}

async function* chunksOf(source: Uint8Array | AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let [held, length]: [Uint8Array[], number] = [[], 0];
  for await (let rest of source instanceof Uint8Array ? [source] : source) {
    while (length + rest.length >= CHUNK_BYTES) {
      yield Buffer.concat([...held, rest.subarray(0, CHUNK_BYTES - length)]);
      [rest, held, length] = [rest.subarray(CHUNK_BYTES - length), [], 0];
    }
    held.push(rest);
    length += rest.length;
  }
  if (length) yield Buffer.concat(held);
}

/** Call it in the write that stores the row which names the spool. Without `until`, it stays until it is dropped. */
export async function keepSpool({ db }: Store, id: string, until?: string): Promise<void> {
  const { numUpdatedRows } = await db
    .updateTable('spools')
    .set({ expires_at: until ?? null })
    .where('id', '=', id)
    .where((row) => row.or([row('expires_at', 'is', null), row('expires_at', '>', timestamp())]))
    .executeTakeFirst();
  if (!numUpdatedRows) throw gone();
}

/** Leaves it to the next sweep, since deleting a large one takes time. */
export async function dropSpool({ db }: Store, id: string): Promise<void> {
  await db
    .updateTable('spools')
    .set({ expires_at: timestamp(0) })
    .where('id', '=', id)
    .execute();
}

/** It is swept away unless it is kept. */
export async function writeSpool(store: Store, source: Uint8Array | AsyncIterable<Uint8Array>): Promise<Spool> {
  const id = randomUUID();
  let [size, number, renewed] = [0, 0, Date.now()];
  await store.db
    .insertInto('spools')
    .values({ id, expires_at: timestamp(renewed + ORPHAN_MS) })
    .execute();
  try {
    for await (const chunk of chunksOf(source)) {
      if (Date.now() - renewed > ORPHAN_MS / 10) {
        renewed = Date.now();
        await keepSpool(store, id, timestamp(renewed + ORPHAN_MS));
      }
      await store.db
        .insertInto('spool_chunks')
        .values({ spool: id, number: number++, bytes: asBlob(chunk) })
        .execute();
      size += chunk.length;
      await setImmediate();
    }
  } catch (thrown) {
    // The store may be what has failed.
    await dropSpool(store, id).catch(() => undefined);
    throw thrown;
  }
  return { id, size };
}

/** Gives all of the range, as far as the spool has it, or throws. */
export async function* readSpool(
  store: Store,
  { id, size }: Spool,
  { offset = 0, length = size }: ByteRange = {},
): AsyncGenerator<Uint8Array> {
  const end = Math.min(size, offset + length);
  for (let at = offset; at < end;) {
    const [number, from] = [Math.floor(at / CHUNK_BYTES), at % CHUNK_BYTES];
    const count = Math.min(CHUNK_BYTES - from, end - at);
    const part = await store.db
      .selectFrom('spool_chunks')
      .select((row) => row.fn<Uint8Array>('substr', ['bytes', row.lit(from + 1), row.lit(count)]).as('bytes'))
      .where('spool', '=', id)
      .where('number', '=', number)
      .executeTakeFirst();
    if (part?.bytes.length !== count) throw gone();
    yield part.bytes;
    at += count;
    if (at < end) await setImmediate();
  }
}

/** The bytes have a buffer of their own, so they can be moved to a worker. */
export async function readWholeSpool(
  store: Store,
  spool: Spool,
  range: ByteRange = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const { offset = 0, length = spool.size } = range;
  const bytes = new Uint8Array(Math.max(0, Math.min(length, spool.size - offset)));
  let at = 0;
  for await (const part of readSpool(store, spool, range)) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Deletes some of those that have expired, a few chunks at a time. True if there may be more. */
export async function sweepSpools({ db }: Store): Promise<boolean> {
  const expired = db.selectFrom('spools').select('id').where('expires_at', '<=', timestamp());
  const ids = (await expired.orderBy('expires_at').limit(SWEPT_SPOOLS).execute()).map(({ id }) => id);
  if (!ids.length) return false;
  const chunks = db.selectFrom('spool_chunks').select(['spool', 'number']).where('spool', 'in', ids);
  const { numDeletedRows } = await db
    .deleteFrom('spool_chunks')
    .where((row) => row(row.refTuple('spool', 'number'), 'in', chunks.limit(SWEPT_CHUNKS).$asTuple('spool', 'number')))
    .executeTakeFirst();
  if (numDeletedRows < SWEPT_CHUNKS) await db.deleteFrom('spools').where('id', 'in', ids).execute();
  return true;
}
