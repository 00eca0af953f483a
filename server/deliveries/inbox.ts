// A user's own inbox. Nobody else can look into it, not even an administrator.
import { type Selectable, type SelectQueryBuilder } from 'kysely';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { dropSpool, readSpool } from '../spools/spools.ts';
import { timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type InboxDocument } from './shapes.ts';

type Row = Selectable<Tables['inbox']>;

export interface InboxPage {
  /** Of those that were asked for. */
  readonly total: number;
  readonly unread: number;
  readonly documents: InboxDocument[];
}

function shown(row: Row): InboxDocument {
  const { id, job, label, size, records, subject, message } = row;
  const file = { label, fileName: row.file_name, mediaType: row.media_type, size, records };
  const times = { receivedAt: row.received_at, expiresAt: row.expires_at };
  return { id, from: row.sender, job, ...file, subject, message, ...times, read: row.is_read === 1 };
}

/** An expired row stays until its spool is swept. */
function own({ store, actor }: Caller): SelectQueryBuilder<Tables, 'inbox', object> {
  return store.db.selectFrom('inbox').where('owner', '=', actor.name).where('expires_at', '>', timestamp());
}

async function rowOf(caller: Caller, id: string): Promise<Row> {
  const row = await own(caller).selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw refused('unknown', 'unknown-document', `Your inbox has no document ${id}. It may have expired.`);
  return row;
}

/** The newest first. */
export async function listInbox(caller: Caller, { unread = false, limit = 100, offset = 0 } = {}): Promise<InboxPage> {
  const [all, fresh] = [own(caller), own(caller).where('is_read', '=', 0)];
  const count = async (query: typeof all): Promise<number> =>
    Number((await query.select((row) => row.fn.countAll().as('count')).executeTakeFirstOrThrow()).count);
  const wanted = unread ? fresh : all;
  const rows = await wanted.selectAll().orderBy('number', 'desc').limit(limit).offset(offset).execute();
  return { total: await count(wanted), unread: await count(fresh), documents: rows.map(shown) };
}

export async function markRead(caller: Caller, id: string, read: boolean): Promise<InboxDocument> {
  const [row, change] = [await rowOf(caller, id), { is_read: Number(read) }];
  await caller.store.db.updateTable('inbox').set(change).where('id', '=', id).execute();
  return shown({ ...row, ...change });
}

/** It counts as read once all of it has been. */
export async function openInboxDocument(
  caller: Caller,
  id: string,
): Promise<{ document: InboxDocument; bytes: AsyncIterable<Uint8Array> }> {
  const row = await rowOf(caller, id);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    let left = row.size;
    for await (const chunk of readSpool(caller.store, { id: row.spool, size: row.size })) {
      // Before the last piece, so that whoever has it finds the document read.
      if (!(left -= chunk.length)) await markRead(caller, id, true);
      yield chunk;
    }
    if (!row.size) await markRead(caller, id, true);
  }
  return { document: shown(row), bytes: bytes() };
}

export function deleteInboxDocument(caller: Caller, id: string): Promise<void> {
  const { store } = caller;
  return store.write(async () => {
    await dropSpool(store, (await rowOf(caller, id)).spool);
    await store.db.deleteFrom('inbox').where('id', '=', id).execute();
  });
}
