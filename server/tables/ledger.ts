// No transaction spans a table's database and the store. So a change is noted here just before the database commits it,
// and settled just after. If the process dies in between, the note's ticket lets the next one ask the database.
import { randomUUID } from 'node:crypto';
import { type SelectQueryBuilder } from 'kysely';
import {
  type ChangeKind,
  fileProfile,
  FORBIDDEN,
  isLogCompulsory,
  type ProfileLevel,
  whyForbidden,
} from '../../core/index.ts';
import type { LogEntry } from '../../datasets/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type FileRight } from '../rights/rights.ts';
import { definitionOf, type FileRow } from '../shared-files/file-rows.ts';
import { asBlob, fromBlob } from '../store/blobs.ts';
import { storable } from '../store/storable-text.ts';
import { timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { profileFor } from '../users/profiles.ts';

const RIGHTS: Readonly<Record<ChangeKind, FileRight>> = { add: 'A', update: 'U', delete: 'D' };
const MAX_KEY_LENGTH = 255;

export interface Note {
  readonly kind: ChangeKind;
  readonly count: number;
  readonly transaction?: string;
  readonly log?: Uint8Array;
  readonly idempotency?: { readonly key: string; readonly request: string };
  readonly ticket: string;
}

/** One user's view of the changes to shared tables. It is all plain data, so a worker can borrow it. */
export interface Ledger {
  /** What the user may do to the file, and whether it must be logged. */
  readonly tableTerms: (file: string) => Promise<{ may: ChangeKind[]; log: boolean }>;
  /** Refuses unless the user may make such a change now. */
  readonly needTableRight: (file: string, kind: ChangeKind) => Promise<void>;
  /** Gives the note's id, or undefined if its key is taken. */
  readonly noteChange: (file: string, note: Note) => Promise<string | undefined>;
  readonly settleChange: (id: string, isCommitted: boolean) => Promise<void>;
  readonly openChanges: (file: string) => Promise<{ id: string; ticket: string }[]>;
  readonly keyedChange: (
    file: string,
    key: string,
  ) => Promise<{ kind: ChangeKind; count: number; request: string; isOpen: boolean } | undefined>;
  /** A log holds values that are gone from the table, so only an administrator gets other users' entries. */
  readonly tableLog: (file: string) => Promise<LogEntry[]>;
}

function levelOf(row: FileRow): ProfileLevel {
  return fileProfile(row.name, definitionOf(row).options ?? {});
}

export function ledgerOf(caller: Caller): Ledger {
  const { store, actor, rights } = caller;
  const changesOf = async (file: string): Promise<{ all: SelectQueryBuilder<Tables, 'table_changes', object> }> => {
    const { name } = await rights.file(file, 'R');
    return { all: store.db.selectFrom('table_changes').where('file', '=', name) };
  };
  const needRight = async (file: string, kind: ChangeKind): Promise<FileRow> => {
    rights.needScope('write');
    const row = await rights.file(file, RIGHTS[kind]);
    const why = whyForbidden(await profileFor(caller), 'maintenance', [levelOf(row)]);
    if (why) throw refused('forbidden', FORBIDDEN, why);
    return row;
  };
  const keyedChange: Ledger['keyedChange'] = async (file, key) => {
    if (!key || key.length > MAX_KEY_LENGTH)
      throw refused('malformed', 'bad-value', `An idempotency key has from 1 to ${MAX_KEY_LENGTH} characters.`);
    const row = await (
      await changesOf(file)
    ).all
      .select(['action', 'count', 'request', 'ticket'])
      .where('user_name', '=', actor.name)
      .where('key', '=', key)
      .executeTakeFirst();
    return (
      row && { kind: row.action as ChangeKind, count: row.count, request: row.request ?? '', isOpen: !!row.ticket }
    );
  };
  return {
    keyedChange,
    async tableTerms(file) {
      const row = await rights.file(file, 'R');
      const held = (await rights.files())(row.key);
      const may = (['add', 'update', 'delete'] as const).filter((kind) => held.includes(RIGHTS[kind]));
      return { may, log: isLogCompulsory(await profileFor(caller), [levelOf(row)]) };
    },
    needTableRight: async (file, kind) => void (await needRight(file, kind)),
    noteChange: (file, { kind, count, transaction, log, idempotency, ticket }) =>
      store.write(async () => {
        const { name } = await needRight(file, kind);
        if (idempotency && (await keyedChange(file, idempotency.key))) return undefined;
        const at = timestamp();
        const id = `${at} ${randomUUID()}`;
        const who = { user_name: actor.name, transaction_name: transaction && storable(transaction) };
        await store.db
          .insertInto('table_changes')
          .values({
            id,
            file: name,
            at,
            ...who,
            action: kind,
            count,
            bytes: log && asBlob(log),
            ...idempotency,
            ticket,
          })
          .execute();
        return id;
      }),
    settleChange: (id, isCommitted) =>
      store.write(async () => {
        const { db } = store;
        const row = await db
          .selectFrom('table_changes')
          .select(['file', 'user_name', 'action', 'count', 'transaction_name'])
          .where('id', '=', id)
          .where('ticket', 'is not', null)
          .executeTakeFirst();
        if (!row) return;
        await db.updateTable('table_changes').set({ ticket: null }).where('id', '=', id).execute();
        await db
          .deleteFrom('table_changes')
          .where('id', '=', id)
          .$if(isCommitted, (query) => query.where('bytes', 'is', null).where('key', 'is', null))
          .execute();
        const author =
          row.user_name === actor.name ? caller : { store, actor: { name: row.user_name, via: actor.via } };
        const detail = { records: row.count, transaction: row.transaction_name ?? undefined };
        if (isCommitted) await audit(author, `records.${row.action}`, row.file, detail);
      }),
    async openChanges(file) {
      const rows = await (await changesOf(file)).all.select(['id', 'ticket']).where('ticket', 'is not', null).execute();
      return rows.map(({ id, ticket }) => ({ id, ticket: ticket ?? '' }));
    },
    async tableLog(file) {
      const rows = await (
        await changesOf(file)
      ).all
        .selectAll()
        .$if(!actor.administrator, (query) => query.where('user_name', '=', actor.name))
        .orderBy('id')
        .execute();
      return rows.flatMap(({ at, user_name: user, transaction_name: transaction, action, count, bytes, ticket }) => {
        const said = { action: ticket ? `${action} (unconfirmed)` : action, transaction: transaction ?? undefined };
        return bytes ? { at, user, ...said, count, bytes: fromBlob(bytes) } : [];
      });
    },
  };
}
