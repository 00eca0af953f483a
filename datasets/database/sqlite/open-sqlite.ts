import { FanfoldError, fault, warning } from '../../../core/index.ts';
import type { NamedBytes } from '../../catalog.ts';
import type { Opener } from '../../open-bytes.ts';
import { type Cell, type Database, type DatabaseTable, DEFAULT_QUERY_SECONDS, quoteName } from '../driver.ts';
import { openDatabase } from '../open-database.ts';
import { type Dialect, statementOf } from '../sql-text.ts';
import { SQLITE_PUSHDOWN } from './pushdown.ts';
import { sqliteColumn } from './result-column.ts';
import { loadSqlite, Session } from './session.ts';

const DIALECT: Dialect = {
  quoted: /(?:`[^`]*`?)+|\[[^\]]*\]?/y,
  nestedComments: false,
  ownPlaceholder: /\?\d*|[@$:#][\p{L}\p{N}_]+/uy,
  placeholder: (position) => `?${position}`,
};

const TABLES = String.raw`SELECT name, type, wr FROM pragma_table_list
  WHERE schema = 'main' AND type <> 'shadow' AND name NOT LIKE 'sqlite\_%' ESCAPE '\' ORDER BY name COLLATE NOCASE`;
const COLUMNS = 'SELECT name, type, pk FROM pragma_table_xinfo(:NAME) WHERE hidden <> 1 ORDER BY cid';

function rowsOf(session: Session, sql: string, name = ''): Cell[][] {
  const rows: Cell[][] = [];
  const statement = statementOf({ sql, parameters: { NAME: { format: 'A', value: name } } }, DIALECT);
  session.select(statement, () => (row) => rows.push([...row]));
  return rows;
}

function tableOf(session: Session, [written, type, withoutRowid]: readonly Cell[]): DatabaseTable {
  const name = String(written);
  const nameInQuery = (word: string): string => (session.isPlainName(word) ? word : quoteName(word));
  let rows: Cell[][] = [];
  try {
    rows = rowsOf(session, COLUMNS, name);
  } catch (thrown) {
    // A broken view says so when it is read, and must not hide the other tables.
    if (!(thrown instanceof FanfoldError) || thrown.diagnostics[0].code !== 'bad-sql') throw thrown;
  }
  const columns = rows.map(([column, type, key]) => {
    return { name: String(column), sql: nameInQuery(String(column)), type: String(type), key: key ? true : undefined };
  });
  // Unordered, a query for a few columns may follow an index instead.
  const rowid = ['_rowid_', 'rowid', 'oid'].find((alias) => !columns.some((each) => each.name.toLowerCase() === alias));
  const keys = rows.filter(([, , key]) => key).sort((a, b) => Number(a[2]) - Number(b[2]));
  const order = type === 'view' ? [] : rowid && !withoutRowid ? [rowid] : keys.map(([key]) => quoteName(String(key)));
  return { name, qualified: `main.${name}`, sql: nameInQuery(name), view: type === 'view', columns, order };
}

function checkHeader({ bytes, name: file }: NamedBytes): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => (bytes.length < 100 ? 0 : view.getUint32(at));
  const pageSize = word(16) >>> 16 === 1 ? 65_536 : word(16) >>> 16;
  // Old versions of SQLite did not keep the page count up to date, and the two counters then differ.
  if (!pageSize || bytes.length % pageSize || (word(24) === word(92) && bytes.length < word(28) * pageSize))
    throw fault('bad-data', 'The database is cut off. Copy it again.', { file });
  if (word(56) === 2 || word(56) === 3) {
    const message =
      'The database holds its text as UTF-16, which this release does not read. Copy it into a new one with: sqlite3 old.db .dump | sqlite3 new.db';
    throw fault('unknown-format', message, { file });
  }
}

export const openSqlite: Opener = (source, spec, _, databases) => {
  const seconds = databases?.seconds() ?? DEFAULT_QUERY_SECONDS;
  const { bytes, name } = source;
  checkHeader(source);
  const inSession = async <T>(work: (session: Session) => T): Promise<T> => {
    const session = new Session(await loadSqlite(), bytes, name, seconds);
    try {
      return work(session);
    } finally {
      session.close();
    }
  };
  const database: Database = {
    type: 'sqlite',
    pushdown: SQLITE_PUSHDOWN,
    tables: () => inSession((session) => rowsOf(session, TABLES).map((row) => tableOf(session, row))),
    run: (query, sink) =>
      inSession((session) => {
        session.allowOnlyQueries();
        session.select(statementOf(query, DIALECT), (columns) => {
          sink.start(columns.map(sqliteColumn));
          return query.columnsOnly ? undefined : (row) => sink.add(row);
        });
      }),
  };
  // Whoever reads the file from a disk applies its log, and clears this mark.
  const message = `The database keeps its latest changes in a -wal file, which did not come with it, so they may be missing. Make a whole copy with: VACUUM INTO 'copy.sqlite'`;
  const warnings = bytes[18] === 2 ? [warning('maybe-stale', message, { file: name })] : [];
  return openDatabase({ database, name, spec, warnings });
};
