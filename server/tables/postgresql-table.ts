import { fault, type Format, kindOf, MAX_DIGITS } from '../../core/index.ts';
import { type DatabaseTable } from '../../datasets/index.ts';
import { describe, postgresql } from '../databases/postgresql/driver.ts';
import { inSession, type Send } from '../databases/postgresql/session.ts';
import { holdsOf } from '../databases/postgresql/types.ts';
import { type Column, postgresqlSession, type Shape } from './postgresql-writes.ts';
import { type ColumnRules, ID, markedTable, openDecimal, STAMP, type WritableTable } from './writable-table.ts';

/** A cast to a type with its length would cut a value, where storing it refuses. */
const COLUMNS = `SELECT quote_ident(attname), json_build_object(
    'key', EXISTS (SELECT FROM pg_constraint WHERE conrelid = attrelid AND contype = 'p' AND attnum = ANY (conkey)),
    'cast', format_type(atttypid, -1),
    'required', attnotnull AND NOT atthasdef AND attidentity = '' AND t.typdefault IS NULL,
    'generated', attgenerated <> '' OR attidentity = 'a',
    'unique', EXISTS (
      SELECT FROM pg_index WHERE indrelid = attrelid AND indisunique AND indnkeyatts = 1 AND indkey[0] = attnum AND indpred IS NULL),
    'constraints', ARRAY(
      SELECT conname FROM pg_constraint WHERE conrelid = attrelid AND attnum = ANY (conkey)
      UNION SELECT relname FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE indrelid = attrelid AND indkey[0] = attnum))
  FROM pg_attribute JOIN pg_type t ON t.oid = atttypid WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped`;

type Facts = Pick<Column, 'cast' | 'constraints'> & Pick<ColumnRules, 'required' | 'generated' | 'unique'>;

async function columnsOf(send: Send, table: DatabaseTable): Promise<(Column & Facts)[]> {
  const { rows } = await send(COLUMNS, [table.sql]);
  const facts = new Map(rows.map(([name, json]) => [name, JSON.parse(String(json)) as Facts & { key: boolean }]));
  if ([...facts.values()].filter(({ key }) => key).length !== table.order.length)
    throw fault('unchangeable-file', `The connection's user cannot read all of the primary key of ${table.name}.`);
  const { fields } = await send(`SELECT ${table.columns.map(({ sql }) => sql).join()} FROM ${table.sql} LIMIT 0`);
  const types = await describe(send, fields);
  return table.columns.map(({ name, sql }, i) => ({
    name,
    sql,
    base: types[i],
    ...(facts.get(sql) as Facts),
  }));
}

function rulesOf({ base, required, generated, unique }: Column & Facts): ColumnRules {
  const holds = holdsOf(base);
  const isText = typeof holds !== 'string' && holds.type === 'A';
  const storedFormat = (found?: Format): Format =>
    typeof holds !== 'string' ? holds : found?.type === 'F' ? found : openDecimal(found, MAX_DIGITS);
  return { required, generated, unique, storedFormat, takes: (format) => !isText || kindOf(format) === 'text' };
}

/** `table` has a primary key. */
export async function postgresqlTable(
  name: string,
  url: string,
  seconds: number,
  table: DatabaseTable,
): Promise<WritableTable> {
  const columns = await inSession(name, url, seconds, (send) => columnsOf(send, table));
  const keys = table.order.map((sql) => columns.find((column) => column.sql === sql) as Column);
  const all = columns.map(({ sql }) => `t.${sql}`).join(', ');
  const shape: Shape = {
    sql: table.sql,
    columns,
    keys,
    id: `json_build_array(${keys.map(({ sql }) => `t.${sql}::text`).join(', ')})::text`,
    stamp: `'s' || left(encode(sha256(convert_to(ROW(${all})::text, 'UTF8')), 'hex'), 24)`,
  };
  const marked = markedTable(
    table,
    `SELECT ${all}, ${shape.id} AS "${ID}", ${shape.stamp} AS "${STAMP}" FROM ${table.sql} AS t`,
  );
  return {
    marked: { ...postgresql(name, url, seconds), tables: () => Promise.resolve([marked]) },
    table,
    rules: columns.map(rulesOf),
    label: (id) => (JSON.parse(id) as string[]).join(', '),
    inSession: (work) => inSession(name, url, seconds, (send) => work(postgresqlSession(send, shape)), true),
    wasCommitted: (ticket) =>
      inSession(name, url, seconds, async (send) => {
        const [[status]] = (await send('SELECT txid_status($1::int8)', [ticket])).rows;
        return status === 'committed' ? true : status === 'aborted' ? false : undefined;
      }),
  };
}
