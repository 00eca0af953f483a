// Fixed results in the store. A cursor is a place in one, so asking for a page changes nothing that another depends on.
import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { type Selectable } from 'kysely';
import { counted, fault } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { dropSpool, keepSpool, writeSpool } from '../spools/spools.ts';
import { timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Lead } from './service-task.ts';
import { type CursorSettings, LIMIT_PASSED } from './terms.ts';

export type FixedResult = Selectable<Tables['cursors']>;

export interface Position {
  /** The records before it. */
  readonly offset: number;
  /** Where it is in the spool, which starts after the first page. */
  readonly byte: number;
}

/** The signature keeps a mistyped cursor from starting in the middle of a record. */
export function cursorAt({ spool, secret }: FixedResult, { offset, byte }: Position): string {
  const place = `${spool}.${offset}.${byte}`;
  return `${place}.${createHmac('sha256', secret).update(place).digest('base64url').slice(0, 16)}`;
}

/** Another user's cursor is as unknown as one that has expired. */
export async function findCursor(
  { store, actor }: Caller,
  notebook: string,
  cursor: string,
): Promise<{ fixed: FixedResult; position: Position } | undefined> {
  const [, spool, offset, byte] = /^([\w-]+)\.(\d{1,15})\.(\d{1,15})\.[\w-]{16}$/.exec(cursor) ?? [];
  if (!spool) return undefined;
  const fixed = await store.db
    .selectFrom('cursors')
    .selectAll()
    .where('spool', '=', spool)
    .where('user_name', '=', actor.name)
    .where('expires_at', '>', timestamp())
    .executeTakeFirst();
  if (!fixed || fixed.notebook !== notebook) return undefined;
  const position = { offset: Number(offset), byte: Number(byte) };
  const [given, right] = [Buffer.from(cursor), Buffer.from(cursorAt(fixed, position))];
  return given.length === right.length && timingSafeEqual(given, right) ? { fixed, position } : undefined;
}

export function dropResult({ store }: Caller, spool: string): Promise<void> {
  return store.write(async () => {
    await store.db.deleteFrom('cursors').where('spool', '=', spool).execute();
    await dropSpool(store, spool);
  });
}

/** From now on, it gives way to a new one. */
export async function noteFinished({ store }: Caller, { spool, finished }: FixedResult): Promise<void> {
  if (!finished) await store.db.updateTable('cursors').set({ finished: 1 }).where('spool', '=', spool).execute();
}

/** The results that must go for one more to fit: the oldest of those that have been read to their end. */
async function givingWay({ store, actor }: Caller, settings: CursorSettings, size: number): Promise<string[]> {
  const held = await store.db
    .selectFrom('cursors')
    .select(['spool', 'size', 'finished', 'expires_at'])
    .where('user_name', '=', actor.name)
    .where('expires_at', '>', timestamp())
    .orderBy('finished', 'desc')
    .orderBy('expires_at')
    .execute();
  const bytes = (): number => held.reduce((sum, each) => sum + each.size, size);
  const going: string[] = [];
  while (held.length >= settings.cursors || bytes() > settings.cursorSpace * 2 ** 20) {
    const [{ spool, finished, expires_at: until }] = held;
    if (!finished) {
      const most = `${counted(settings.cursors, 'open cursor')} and ${settings.cursorSpace} MiB`;
      const message = `A user may have ${most} of results. Read one of yours to its end, close one, or wait until ${until}.`;
      throw refused('throttled', 'too-many-cursors', message);
    }
    going.push(spool);
    held.shift();
  }
  return going;
}

async function* bounded(lines: AsyncIterable<Uint8Array>, { cursorSpace }: CursorSettings): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of lines) {
    if ((size += chunk.length) > cursorSpace * 2 ** 20) {
      const message = `The result is larger than the limit of ${cursorSpace} MiB. Select fewer records, or raise --cursor-space.`;
      throw fault(LIMIT_PASSED, message);
    }
    yield chunk;
  }
}

interface Fixing {
  readonly notebook: string;
  readonly lead: Lead;
  readonly pageSize: number;
  readonly lines: AsyncIterable<Uint8Array>;
}

export async function fixResult(caller: Caller, settings: CursorSettings, fixing: Fixing): Promise<FixedResult> {
  const { store, actor } = caller;
  // A user without room must not fill the store with what is then refused.
  await givingWay(caller, settings, 0);
  const { id, size } = await writeSpool(store, bounded(fixing.lines, settings));
  const fixed: FixedResult = {
    spool: id,
    size,
    user_name: actor.name,
    notebook: fixing.notebook,
    secret: randomBytes(16).toString('hex'),
    lead: JSON.stringify(fixing.lead),
    page_size: fixing.pageSize,
    finished: 0,
    expires_at: timestamp(Date.now() + 1000 * settings.cursorSeconds),
  };
  try {
    await store.write(async () => {
      for (const spool of await givingWay(caller, settings, size)) await dropResult(caller, spool);
      await keepSpool(store, id, fixed.expires_at);
      await store.db.insertInto('cursors').values(fixed).execute();
    });
  } catch (thrown) {
    // The store may be what has failed.
    await dropSpool(store, id).catch(() => undefined);
    throw thrown;
  }
  return fixed;
}
