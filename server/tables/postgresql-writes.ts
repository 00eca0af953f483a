// Records go in batches. Only a batch that is refused goes again a record at a time, to find which.
import { type ChangeKind, counted, fault } from '../../core/index.ts';
import { Refusal, type Send } from '../databases/postgresql/session.ts';
import { type BaseType, cellReader } from '../databases/postgresql/types.ts';
import {
  MOST_LISTED,
  partsOfId,
  type RowChange,
  type StoredRow,
  type TableSession,
  type Written,
} from './writable-table.ts';

const BATCH = 2000;
/** The protocol allows 65,535 in a statement. */
const MOST_PARAMETERS = 60_000;

export interface Column {
  readonly name: string;
  readonly sql: string;
  readonly base: BaseType;
  /** Its type without a length. */
  readonly cast: string;
  /** The names of the constraints and indexes that it is a part of. */
  readonly constraints: readonly string[];
}

/** `id` and `stamp` are expressions on the table as `t`. */
export interface Shape {
  readonly sql: string;
  readonly columns: readonly Column[];
  readonly keys: readonly Column[];
  readonly id: string;
  readonly stamp: string;
}

type Refused = Written['refusals'][number];
type Statement = [text: string, values: unknown[]];

function typed(text: string, { base, cast }: Column): string {
  if (base.type === 'bytea') return `decode(${text}, 'hex')::${cast}`;
  return `${text}${base.type === 'money' ? '::numeric' : ''}::${cast}`;
}

/** What PostgreSQL would round or drop without a word. */
function lossOf(text: string, { base: { type, modifier, moneyDecimals } }: Column): string | undefined {
  const decimals = /\.(\d*[1-9])/.exec(text)?.[1].length ?? 0;
  const scale = type === 'money' ? moneyDecimals : type === 'numeric' && modifier >= 4 ? (modifier - 4) & 0xffff : 1e9;
  if (decimals > scale) return `The column takes at most ${counted(scale, 'decimal')}.`;
  if (type.startsWith('time') && modifier === 0 && decimals) return 'The column takes only whole seconds.';
  if (type === 'time' && /^\d{4}-/.test(text)) return 'The column takes a time of day without a date.';
  if (type === 'date' && /T(?!00:00:00$)/.test(text)) return 'The column takes a date without a time of day.';
  return text.includes('\0') ? 'PostgreSQL cannot store the character U+0000.' : undefined;
}

/** A table `v` of some arrays, after one for each part of the key, and the condition that joins it to `t`. */
function given({ keys }: Shape, ids: readonly (string[] | undefined)[], more: unknown[][] = []): Statement {
  const arrays = [...keys.map((_, k) => ids.map((parts) => parts?.[k] ?? null)), ...more];
  const list = (name: (i: number) => string): string => arrays.map((_, i) => name(i)).join(', ');
  const match = keys.map((key, k) => `t.${key.sql} = v.c${k}::${key.cast}`).join(' AND ');
  const table = `unnest(${list((i) => `$${i + 1}::text[]`)}) WITH ORDINALITY AS v (${list((i) => `c${i}`)}, place)`;
  return [`${table} WHERE ${match}`, arrays];
}

function insert(shape: Shape, rows: readonly RowChange[]): Statement {
  const values: string[] = [];
  const tuples = rows.map(({ cells }) => {
    const items = shape.columns.map((column, i) =>
      typeof cells[i] === 'string' ? typed(`$${values.push(cells[i])}::text`, column) : 'DEFAULT',
    );
    return items;
  });
  // A column that is not named needs no privilege.
  const used = shape.columns.flatMap((_, i) => (!i || tuples.some((items) => items[i] !== 'DEFAULT') ? i : []));
  const names = used.map((i) => shape.columns[i].sql).join(', ');
  const list = tuples.map((items) => `(${used.map((i) => items[i]).join(', ')})`).join(', ');
  return [`INSERT INTO ${shape.sql} AS t (${names}) VALUES ${list}`, values];
}

function statementOf(shape: Shape, kind: ChangeKind, rows: readonly RowChange[]): Statement {
  if (kind === 'add') return insert(shape, rows);
  const ids = rows.map(({ id = '' }) => partsOfId(id, shape.keys.length));
  const used = shape.columns.flatMap((_, i) => (rows.some(({ cells }) => cells[i] !== undefined) ? i : []));
  const arrays = used.flatMap((i) => [
    rows.map(({ cells }) => (cells[i] === undefined ? 'stays' : null)),
    rows.map(({ cells }) => cells[i] ?? null),
  ]);
  const [from, values] = given(shape, ids, arrays);
  if (kind === 'delete') return [`DELETE FROM ${shape.sql} AS t USING ${from}`, values];
  const sets = used.map((i, n) => {
    const [column, at] = [shape.columns[i], shape.keys.length + 2 * n];
    return `${column.sql} = CASE WHEN v.c${at} IS NULL THEN ${typed(`v.c${at + 1}`, column)} ELSE t.${column.sql} END`;
  });
  return [`UPDATE ${shape.sql} AS t SET ${sets.join(', ')} FROM ${from}`, values];
}

const CODES: Readonly<Record<string, string | undefined>> = { 23505: 'repeated-key', 23502: 'required' };
const SKIPPED = 'A trigger or a policy of the table keeps this record from being changed.';

export function postgresqlSession(send: Send, shape: Shape): TableSession {
  const { columns } = shape;
  /** The first column of its rows, if there are as many as expected. Otherwise it has changed nothing. */
  const attempt = async ([text, values]: Statement, count: number): Promise<string[] | Refusal> => {
    await send('SAVEPOINT attempt');
    const outcome = await send(text, values).then(
      ({ rows }) => (rows.length === count ? rows.map(([id]) => String(id)) : new Refusal(SKIPPED, {})),
      (thrown) => (thrown instanceof Refusal ? thrown : Promise.reject(thrown as Error)),
    );
    if (outcome instanceof Refusal) await send('ROLLBACK TO attempt');
    await send('RELEASE attempt');
    return outcome;
  };
  const blamed = async ({ cells }: RowChange, { cause }: Refusal): Promise<number | undefined> => {
    const isNamed = ({ name, constraints }: Column): boolean =>
      name === cause.column || constraints.includes(cause.constraint ?? '');
    const named = columns.flatMap((column, i) => (isNamed(column) ? i : []));
    if (named.length) return named.find((i) => cells[i] !== undefined) ?? named[0];
    for (const [i, cell] of cells.entries())
      if (cell && (await attempt([`SELECT ${typed('$1::text', columns[i])}`, [cell]], 1)) instanceof Refusal) return i;
    return undefined;
  };
  const write = async (kind: ChangeKind, rows: readonly RowChange[]): Promise<Written> => {
    const ids: string[] = [];
    const refusals: Refused[] = rows.flatMap(({ at, cells }) =>
      cells.flatMap((cell, column) => {
        const message = cell && lossOf(cell, columns[column]);
        return message ? { at, column, code: 'bad-value', message } : [];
      }),
    );
    if (refusals.length) return { ids, refusals };
    const store = async (batch: readonly RowChange[]): Promise<void> => {
      if (refusals.length >= MOST_LISTED) return;
      const [text, values] = statementOf(shape, kind, batch);
      const outcome = await attempt([`${text} RETURNING ${shape.id}`, values], batch.length);
      if (!(outcome instanceof Refusal)) ids.push(...outcome);
      else if (batch.length > 1) {
        await store(batch.slice(0, batch.length >> 1));
        await store(batch.slice(batch.length >> 1));
      } else {
        const [[row], { code = '' }] = [batch, outcome.cause];
        const column = kind === 'delete' ? undefined : await blamed(row, outcome);
        const word = CODES[code] ?? (code.startsWith('22') ? 'bad-value' : 'refused');
        refusals.push({ at: row.at, column, code: word, message: outcome.message });
      }
    };
    const size = Math.min(BATCH, Math.floor(MOST_PARAMETERS / columns.length));
    for (let at = 0; at < rows.length; at += size) await store(rows.slice(at, at + size));
    // A dry run must meet the constraints that would wait for the commit.
    const late = refusals.length ? [] : await attempt(['SET CONSTRAINTS ALL IMMEDIATE', []], 0);
    if (late instanceof Refusal) throw fault('refused', `${late.message} Nothing has been changed.`);
    return { ids, refusals };
  };
  const lock = async (ids: readonly string[]): Promise<(StoredRow | undefined)[]> => {
    const parts = ids.map((id) => partsOfId(id, shape.keys.length));
    const [from, values] = given(shape, parts);
    const [all, order] = [columns, shape.keys].map((some) => some.map(({ sql }) => `t.${sql}`).join(', '));
    // Writers that lock in one order cannot wait for each other in a ring.
    const { rows } = await send(
      `SELECT v.place, ${shape.id}, ${shape.stamp}, ${all} FROM ${shape.sql} AS t, ${from} ORDER BY ${order} FOR UPDATE OF t`,
      values,
    );
    const readers = columns.map(({ base }) => cellReader({ ...base, list: false, type: base.list ? '' : base.type }));
    const found = ids.map((): StoredRow | undefined => undefined);
    for (const [place, id, stamp, ...texts] of rows) {
      const cells = texts.map((text, i) => (text === null ? null : (readers[i](text) as string)));
      if (id === ids[Number(place) - 1]) found[Number(place) - 1] = { stamp: String(stamp), cells };
    }
    return found;
  };
  return {
    lock,
    write,
    ticket: async () => String((await send('SELECT txid_current()')).rows[0][0]),
    commit: async () => void (await send('COMMIT')),
  };
}
