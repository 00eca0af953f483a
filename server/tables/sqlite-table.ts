// An SQLite file in the data folder. A declared type is only a hint there, so a column's values say what it holds.
import type Sqlite from 'better-sqlite3';
import { type Format, isNumeric, kindOf } from '../../core/index.ts';
import { type Cell, type Database, type DatabaseTable, quoteName, sqliteColumn } from '../../datasets/index.ts';
import { withWriter } from './sqlite-process.ts';
import { cellOf, type Column, connect, type Place, type Shape, withFaults } from './sqlite-writes.ts';
import { type ColumnRules, ID, markedTable, openDecimal, STAMP, type WritableTable } from './writable-table.ts';

/** A double holds this many digits exactly, and a 64-bit integer that many. */
const [REAL_DIGITS, INTEGER_DIGITS] = [15, 18];
const ISO = /^(\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?|\d\d:\d\d(:\d\d(\.\d+)?)?)$/;

interface Facts {
  readonly name: string;
  readonly notnull: bigint;
  readonly dflt_value: unknown;
  readonly pk: bigint;
  readonly hidden: bigint;
}

const UNIQUE = `SELECT min(i.name) FROM pragma_index_list(?) AS l, pragma_index_info(l.name) AS i
  WHERE l."unique" AND NOT l.partial GROUP BY l.name HAVING count(*) = 1`;

function storedFormat(type: string, found?: Format): Format {
  const [size, scale] = (/\((\d+)(?:\s*,\s*(\d+))?\)/.exec(type)?.slice(1) ?? []).map((part) => part && Number(part));
  const isWhole = /INT|BOOL/i.test(type);
  if (found ? found.type === 'N' : isWhole || /REAL|FLOA|DOUB|NUM|DEC|MONEY/i.test(type)) {
    if (isWhole && !(found?.type === 'N' && found.decimals)) return openDecimal(found, INTEGER_DIGITS, 0);
    return openDecimal(found, REAL_DIGITS, size ? Math.min(scale || 0, REAL_DIGITS - 1) : undefined);
  }
  if (found && found.type !== 'A') return found;
  if (!found && /DATE|TIME/i.test(type)) return { type: /TIME/i.test(type) ? 'T' : 'D' };
  return size && /CHAR/i.test(type) && size >= (found?.length ?? 0) ? { type: 'A', length: size } : { type: 'A' };
}

function takes({ sample }: Column, format: Format): boolean {
  if (sample === undefined || kindOf(format) === 'text') return true;
  if (isNumeric(format)) return typeof sample !== 'string' || /^-?\d+(\.\d+)?$/.test(sample);
  return kindOf(format) === 'binary' || (typeof sample === 'string' && ISO.test(sample));
}

function reading<T>(place: Place, work: (connection: Sqlite.Database) => T): Promise<T> {
  const read = (): T => {
    const connection = connect(place, true);
    try {
      return work(connection);
    } finally {
      connection.close();
    }
  };
  return Promise.resolve().then(() => withFaults(place, read));
}

/** `table` has a primary key. */
export function sqliteTable(place: Place, table: DatabaseTable): Promise<WritableTable> {
  return reading(place, (connection): WritableTable => {
    const facts = connection.prepare<[string], Facts>('SELECT * FROM pragma_table_xinfo(?)').all(table.name);
    const unique = connection.prepare(UNIQUE).pluck().all(table.name);
    const columns = table.columns.map(({ name: own, type }): Column => {
      const sql = quoteName(own);
      const first = connection.prepare(`SELECT ${sql} FROM ${table.sql} WHERE ${sql} <> '' LIMIT 1`);
      return { name: own, sql, type, sample: first.pluck().get() };
    });
    const factsOf = (column: Column): Facts => facts.find((each) => each.name === column.name) as Facts;
    const keys = columns.filter((each) => factsOf(each).pk).sort((a, b) => Number(factsOf(a).pk - factsOf(b).pk));
    const listed = (some: readonly Column[]): string => some.map(({ sql }) => sql).join(', ');
    const [id, stamp] = [`fanfold_id(${listed(keys)})`, `fanfold_stamp(${listed(columns)})`];
    const shape: Shape = { sql: table.sql, columns, keys, id, stamp };
    const rules = columns.map((column): ColumnRules => {
      const { notnull, dflt_value: usual, pk, hidden } = factsOf(column);
      const isOnlyKey = keys.length === 1 && keys[0] === column;
      // It is the rowid, which counts up by itself.
      const isCounted = isOnlyKey && /^INTEGER$/i.test(column.type) && !unique.includes(column.name);
      return {
        unique: isOnlyKey || unique.includes(column.name),
        required: Boolean(notnull || pk) && usual === null && !isCounted && !hidden,
        generated: Boolean(hidden),
        storedFormat: (found) => storedFormat(column.type, found),
        takes: (format) => takes(column, format),
      };
    });
    const order = table.order.length ? `ORDER BY ${table.order.join(', ')}` : '';
    const all = `SELECT ${listed(columns)}, ${id} AS "${ID}", ${stamp} AS "${STAMP}" FROM ${table.sql} ${order} LIMIT -1`;
    const marked: Database = {
      type: 'sqlite',
      tables: () => Promise.resolve([{ ...markedTable(table, all), order: [] }]),
      run: ({ sql }, sink) =>
        reading(place, (other) => {
          const statement = other.prepare<[], unknown[]>(sql).raw();
          sink.start(statement.columns().map((each) => sqliteColumn({ name: each.name, type: each.type ?? '' })));
          for (const row of statement.iterate()) sink.add(row.map((value): Cell => cellOf(value)));
        }),
    };
    return {
      marked,
      table,
      rules,
      label: (given) => (JSON.parse(given) as string[]).map((part) => part.slice(1)).join(', '),
      inSession: (work) => withWriter(place, shape, work),
      wasCommitted: (ticket) => withWriter(place, shape, (writer) => writer.wasCommitted(ticket)),
    };
  });
}
