import { createHash } from 'node:crypto';
import Sqlite from 'better-sqlite3';
import { type ChangeKind, fault, type Format, hexText, isNumeric, kindOf } from '../../core/index.ts';
import { MOST_LISTED, partsOfId, type RowChange, type TableSession, type Written } from './writable-table.ts';

const BUSY_MS = 30_000;
/** Of a change, this many records at each end are kept to tell by whether it was committed. */
const WITNESSES = 10;

export interface Place {
  /** The file's real path. */
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
}

export interface Column {
  readonly name: string;
  readonly sql: string;
  readonly type: string;
  /** One of its values, which shows how it spells them. */
  readonly sample: unknown;
}

/** `id` and `stamp` are expressions. */
export interface Shape {
  readonly sql: string;
  readonly columns: readonly Column[];
  readonly keys: readonly Column[];
  readonly id: string;
  readonly stamp: string;
}

export function cellOf(value: unknown): string | number | bigint | null {
  return value instanceof Uint8Array ? hexText(value) : (value as string | number | bigint | null);
}

/** 1 and '1' are different keys, so each part starts with a letter for its storage class. */
function idOf(values: readonly unknown[]): string {
  const letters: Record<string, string> = { bigint: 'i', number: 'r', string: 't', object: 'b' };
  return JSON.stringify(values.map((value) => (value === null ? 'n' : letters[typeof value] + String(cellOf(value)))));
}

function keyValue(part: string): unknown {
  const text = part.slice(1);
  if (part[0] === 'i') return /^-?\d{1,19}$/.test(text) ? BigInt.asIntN(64, BigInt(text)) : null;
  return { r: Number(text), t: text, b: Buffer.from(text, 'hex') }[part[0]] ?? null;
}

/** It waits for other programs' locks. */
export function connect({ path }: Place, readonly: boolean): Sqlite.Database {
  const connection = new Sqlite(path, { fileMustExist: true, readonly, timeout: BUSY_MS }).defaultSafeIntegers();
  const options = { varargs: true, safeIntegers: true, deterministic: true, directOnly: true };
  connection.function('fanfold_id', options, (...values) => idOf(values));
  connection.function(
    'fanfold_stamp',
    options,
    (...values) => `s${createHash('sha256').update(idOf(values)).digest('hex').slice(0, 24)}`,
  );
  connection.pragma('foreign_keys = on');
  connection.pragma('synchronous = full');
  return connection;
}

export function withFaults<T>({ name }: Place, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof Sqlite.SqliteError)) throw thrown;
    const code = /BUSY|LOCKED/.test(thrown.code) ? 'database-busy' : 'refused';
    throw fault(code, `Nothing in ${name} has been changed. SQLite says: ${thrown.message}.`);
  }
}

/** A value as its column spells it, or why it cannot be stored exactly. */
function valueOf(text: string, format: Format, { type, sample }: Column): { value: unknown } | { problem: string } {
  if (sample instanceof Uint8Array || (sample === undefined && /BLOB/i.test(type)))
    return /^([\da-f]{2})+$/i.test(text)
      ? { value: Buffer.from(text, 'hex') }
      : { problem: 'The column holds bytes, so give two hexadecimal digits for each.' };
  if (format.type === 'D' || format.type === 'T') {
    const between = typeof sample === 'string' ? sample.at(10) : format.type === 'T' ? ' ' : undefined;
    return {
      value: format.type === 'T' ? text.replace('T', between ?? ' ') : between ? `${text}${between}00:00:00` : text,
    };
  }
  if (!isNumeric(format) || typeof sample === 'string') return { value: text };
  if (kindOf(format) === 'float') return { value: Number(text) };
  const whole = /^(-?\d+)(\.0*)?$/.exec(text)?.[1];
  if (whole && BigInt.asIntN(/REAL|FLOA|DOUB/i.test(type) ? 53 : 64, BigInt(whole)) === BigInt(whole))
    return { value: BigInt(whole) };
  const digits = text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  return digits.length <= 15 ? { value: Number(text) } : { problem: 'SQLite keeps only 15 digits of such a number.' };
}

/** A record's stamp before and after, each null if there is no such record. */
type Witness = [id: string, before: string | null, after: string | null];

function finder(connection: Sqlite.Database, shape: Shape): (id: string) => unknown[] | undefined {
  const all = [shape.stamp, shape.id, ...shape.columns.map(({ sql }) => sql)].join(', ');
  const find = connection.prepare<unknown[], unknown[]>(`SELECT ${all} FROM ${shape.sql} WHERE ${matchOf(shape)}`);
  return (id) => {
    const parts = partsOfId(id, shape.keys.length);
    // SQLite lets a primary key be NULL, in any number of records.
    const rows = parts ? find.raw().all(...parts.map(keyValue)) : [];
    return rows.length === 1 && rows[0][1] === id ? rows[0] : undefined;
  };
}

function matchOf({ keys }: Shape): string {
  return keys.map(({ sql }) => `${sql} IS ?`).join(' AND ');
}

/** SQLite keeps no account of its transactions, so the records must tell. Later changes can leave that in doubt. */
export function wasCommitted(connection: Sqlite.Database, shape: Shape, ticket: string): boolean | undefined {
  const [find, witnesses] = [finder(connection, shape), JSON.parse(ticket) as Witness[]];
  const stamps = witnesses.map(([id]) => find(id)?.[0] ?? null);
  if (witnesses.every(([, , after], i) => stamps[i] === after)) return true;
  return witnesses.every(([, before], i) => stamps[i] === before) ? false : undefined;
}

function statementOf(shape: Shape, kind: ChangeKind, columns: readonly Column[]): string {
  const names = columns.map(({ sql }) => sql);
  // A table's own ON CONFLICT REPLACE would delete another record without a word.
  if (kind === 'delete') return `DELETE FROM ${shape.sql} WHERE ${matchOf(shape)}`;
  if (kind === 'update')
    return `UPDATE OR ABORT ${shape.sql} SET ${names.map((name) => `${name} = ?`).join(', ')} WHERE ${matchOf(shape)}`;
  const values = names.length ? `(${names.join(', ')}) VALUES (${names.map(() => '?').join(', ')})` : 'DEFAULT VALUES';
  return `INSERT OR ABORT INTO ${shape.sql} ${values}`;
}

function refusalOf({ columns }: Shape, { at, cells }: RowChange, thrown: unknown): Written['refusals'][number] {
  if (!(thrown instanceof Sqlite.SqliteError) || !/CONSTRAINT|MISMATCH/.test(thrown.code)) throw thrown;
  const { code, message } = thrown;
  const named = columns.flatMap(({ name }, i) => (`${message},`.includes(`.${name},`) ? i : []));
  const word = /UNIQUE|PRIMARYKEY/.test(code) ? 'repeated-key' : /NOTNULL/.test(code) ? 'required' : 'refused';
  const column = named.find((i) => cells[i] !== undefined) ?? named.at(0);
  return { at, column, code: word, message: `SQLite says: ${message}.` };
}

type AtOnce<T> = { [K in keyof T]: T[K] extends (...given: infer A) => Promise<infer R> ? (...given: A) => R : never };

export function sqliteSession(connection: Sqlite.Database, shape: Shape): AtOnce<Omit<TableSession, 'commit'>> {
  const [find, statements] = [finder(connection, shape), new Map<string, Sqlite.Statement>()];
  const stampOf = (id: string): string | null => (find(id)?.[0] as string | undefined) ?? null;
  const before = new Map<string, string | null>();
  const write = (kind: ChangeKind, rows: readonly RowChange[], formats: readonly Format[]): Written => {
    const [ids, refusals]: [string[], Written['refusals'][number][]] = [[], []];
    for (const [n, row] of rows.entries()) {
      // A trigger can end the transaction, and what followed would then be committed at once.
      if (refusals.length >= MOST_LISTED || !connection.inTransaction) break;
      const used = row.cells.flatMap((cell, i) => (cell === undefined || (cell === null && kind === 'add') ? [] : i));
      const values = used.map((i) => {
        const cell = row.cells[i];
        const read = cell ? valueOf(cell, formats[i], shape.columns[i]) : { value: null };
        if ('value' in read) return read.value;
        refusals.push({ at: row.at, column: i, code: 'bad-value', message: read.problem });
        return undefined;
      });
      if (values.includes(undefined)) continue;
      const key = used.join();
      if (!statements.has(key)) {
        const text = statementOf(
          shape,
          kind,
          used.map((i) => shape.columns[i]),
        );
        statements.set(key, connection.prepare(`${text} RETURNING ${shape.id}`).pluck());
      }
      const [isWitness, old] = [n < WITNESSES || n >= rows.length - WITNESSES, row.id];
      if (isWitness && old) before.set(old, stampOf(old));
      try {
        const keys = old ? (partsOfId(old, shape.keys.length) ?? []).map(keyValue) : [];
        const id = statements.get(key)?.all(...values, ...keys)[0] as string | undefined;
        if (id) ids.push(id);
        else refusals.push({ at: row.at, code: 'refused', message: 'A trigger of the table has passed it over.' });
        if (isWitness && id && !old) before.set(id, null);
      } catch (thrown) {
        refusals.push(refusalOf(shape, row, thrown));
      }
    }
    return { ids, refusals };
  };
  const rowOf = (id: string): { stamp: string; cells: (string | null)[] } | undefined => {
    const [stamp, , ...values] = find(id) ?? [];
    const cells = values.map((value) => (value === null ? null : String(cellOf(value))));
    return typeof stamp === 'string' ? { stamp, cells } : undefined;
  };
  return {
    lock: (ids) => ids.map(rowOf),
    write,
    ticket: () => JSON.stringify([...before].map(([id, stamp]): Witness => [id, stamp, stampOf(id)])),
  };
}
