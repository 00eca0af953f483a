import { type FieldDef } from 'pg';
import { decimalsOf, digitsOf, kindOf, type Parameter, parseFormat, type Query } from '../../../core/index.ts';
import { type Cell, type DatabaseTable, type Dialect, type RowSink, statementOf } from '../../../datasets/index.ts';
import type { Driver } from '../connections.ts';
import { POSTGRESQL_PUSHDOWN } from './pushdown.ts';
import { inSession, type Send } from './session.ts';
import { type BaseType, cellReader, holdsOf } from './types.ts';

const BATCH = 10_000;
/** A cursor takes nothing but a query that does not write. */
const DECLARE = 'DECLARE fanfold NO SCROLL CURSOR FOR ';

const TABLES = `SELECT json_strip_nulls(json_build_object(
    'name', CASE WHEN pg_table_is_visible(c.oid) THEN c.relname::text ELSE n.nspname || '.' || c.relname END,
    'qualified', n.nspname || '.' || c.relname,
    'sql', c.oid::regclass::text,
    'view', c.relkind IN ('v', 'm'),
    'description', obj_description(c.oid, 'pg_class'),
    'columns', coalesce((
      SELECT json_agg(json_build_object(
        'name', a.attname, 'sql', quote_ident(a.attname), 'type', format_type(a.atttypid, a.atttypmod),
        'key', nullif(a.attnum = ANY (k.conkey), FALSE), 'description', col_description(c.oid, a.attnum)
      ) ORDER BY a.attnum)
      FROM pg_attribute a
      WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped AND has_column_privilege(c.oid, a.attnum, 'SELECT')
    ), '[]'),
    'order', coalesce((
      SELECT json_agg(quote_ident(a.attname) ORDER BY array_position(k.conkey, a.attnum))
      FROM pg_attribute a
      WHERE a.attrelid = c.oid AND a.attnum = ANY (k.conkey) AND has_column_privilege(c.oid, a.attnum, 'SELECT')
    ), CASE WHEN c.relkind IN ('r', 'p', 'm') AND has_table_privilege(c.oid, 'SELECT') THEN '["tableoid", "ctid"]' ELSE '[]' END::json)
  ))
  FROM pg_class c
  JOIN pg_namespace n ON n.oid = c.relnamespace
  LEFT JOIN pg_constraint k ON k.conrelid = c.oid AND k.contype = 'p'
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname !~ '^(pg_|information_schema$)'
    AND has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT')
  ORDER BY NOT pg_table_is_visible(c.oid), n.nspname, c.relname`;

/** For each column of a result: the built-in type under its arrays and domains, and its comment. */
const COLUMNS = `WITH RECURSIVE steps (place, type, modifier, list, depth) AS (
    SELECT place, type, modifier, FALSE, 0 FROM unnest($1::oid[], $2::int[]) WITH ORDINALITY AS given (type, modifier, place)
    UNION ALL
    SELECT place, CASE WHEN typtype = 'd' THEN typbasetype ELSE typelem END, greatest(modifier, typtypmod), list OR typtype <> 'd', depth + 1
    FROM steps JOIN pg_type ON oid = type
    WHERE typtype = 'd' OR (typoutput = 'array_out'::regproc AND typdelim = ',' AND NOT list)
  )
  SELECT DISTINCT ON (place) CASE WHEN typnamespace = 'pg_catalog'::regnamespace THEN typname::text ELSE '' END,
    modifier, list, scale(0::money::numeric), col_description(($3::oid[])[place], ($4::int[])[place])
  FROM steps JOIN pg_type ON oid = type ORDER BY place, depth DESC`;

function typeOf({ format: name, value }: Parameter): string {
  const format = parseFormat(name) ?? { type: 'A' };
  if (format.type === 'T') return value && !value.includes('-') ? 'time' : 'timestamp';
  if (kindOf(format) !== 'exact') return format.type === 'D' ? 'date' : format.type === 'F' ? 'float8' : 'text';
  const digits = format.type === 'I' ? 9 : decimalsOf(format) ? Infinity : digitsOf(format);
  return digits <= 9 ? 'int4' : digits <= 18 ? 'int8' : 'numeric';
}

const DIALECT: Dialect = {
  quoted: /[eE]'(?:[^'\\]+|\\[^]|'')*'?|(\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)[^]*?(?:\1|$)/uy,
  nestedComments: true,
  ownPlaceholder: /\$\d+/y,
  placeholder: (position, parameter) => `($${position}::${typeOf(parameter)})`,
};

export async function describe(
  send: Send,
  fields: readonly FieldDef[],
): Promise<(BaseType & { description?: string })[]> {
  const keys = ['dataTypeID', 'dataTypeModifier', 'tableID', 'columnID'] as const;
  const { rows } = await send(
    COLUMNS,
    keys.map((key) => fields.map((field) => field[key])),
  );
  return rows.map(([type, modifier, list, decimals, description]) => ({
    type: type ?? '',
    modifier: Number(modifier),
    list: list === 't',
    moneyDecimals: Number(decimals),
    description: description ?? undefined,
  }));
}

async function run(send: Send, query: Query, sink: RowSink): Promise<void> {
  const { text, parameters, spanAt } = statementOf(query, DIALECT);
  await send(
    DECLARE + text,
    parameters.map(({ value }) => value),
    (before) => spanAt([...text].slice(0, Math.max(0, before - DECLARE.length)).join('').length),
  );
  const { fields } = await send('FETCH 0 FROM fanfold');
  const types = await describe(send, fields);
  sink.start(
    types.map((each, i) => {
      return {
        name: fields[i].name,
        type: each.type,
        holds: holdsOf(each),
        list: each.list,
        description: each.description,
      };
    }),
  );
  const [readers, cells] = [types.map(cellReader), [] as Cell[]];
  // The first batches are small, in case the rows are large.
  for (let size = 100, more = !query.columnsOnly; more; size = Math.min(BATCH, 4 * size)) {
    const { rows } = await send(`FETCH ${size} FROM fanfold`);
    for (const row of rows) {
      row.forEach((value, i) => (cells[i] = value === null ? null : readers[i](value)));
      sink.add(cells);
    }
    more = rows.length === size;
  }
}

export const postgresql: Driver = (name, url, seconds) => ({
  type: 'postgresql',
  pushdown: POSTGRESQL_PUSHDOWN,
  tables: () =>
    inSession(name, url, seconds, async (send) =>
      (await send(TABLES)).rows.map(([json]) => JSON.parse(String(json)) as DatabaseTable),
    ),
  run: (query, sink) => inSession(name, url, seconds, (send) => run(send, query, sink)),
});
