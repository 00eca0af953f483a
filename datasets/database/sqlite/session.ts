// SQLite's C interface, as WebAssembly. Rows are read through the bare exports, which is several times faster.
import init, { type Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import { type FanfoldError, fault, hexText, type Parameter } from '../../../core/index.ts';
import { type Cell, queryFault, timeLimitFault } from '../driver.ts';
import { ONE_SELECT, type Statement } from '../sql-text.ts';

type Exports = Record<`sqlite3_${string}`, (...values: (number | bigint)[]) => number>;

const [ROW, DONE] = [100, 101];
const CODES = { noMemory: 7, readOnly: 8, interrupt: 9, corrupt: 11, tooBig: 18, denied: 23, notDatabase: 26 };
const [INTEGER, REAL, TEXT, BLOB] = [1, 2, 3, 4];
const MAX_VALUE_BYTES = 100_000_000;
/** Full-text and R-tree tables ask for these themselves. */
const HARMLESS_PRAGMAS = ['data_version', 'page_size'];

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
let loading: Promise<Sqlite3Static> | undefined;

export function loadSqlite(): Promise<Sqlite3Static> {
  // It would otherwise warn that it has no browser storage, which is never used.
  if (!loading) Object.assign(globalThis, { sqlite3ApiConfig: { warn: () => {} } });
  return (loading ??= init());
}

/** A read-only copy of a database in SQLite's memory, until it is closed or its time is up. */
export class Session {
  private readonly sqlite: Sqlite3Static;
  private readonly raw: Exports;
  private readonly handle: InstanceType<Sqlite3Static['oo1']['DB']>;
  private readonly db: number;
  private readonly file: string;
  private readonly seconds: number;

  constructor(sqlite: Sqlite3Static, bytes: Uint8Array, file: string, seconds: number) {
    const { capi, wasm, oo1 } = (this.sqlite = sqlite);
    [this.raw, this.file, this.seconds] = [wasm.exports as Exports, file, seconds];
    const copy = this.raw.sqlite3_malloc(bytes.length);
    if (!copy) throw fault('limit', "The database is too large for SQLite's 2 GiB of memory.", { file });
    wasm.heap8u().set(bytes, copy);
    // A copy in memory has no log, so its header must not ask for one.
    wasm.heap8u().fill(1, copy + 18, copy + 20);
    this.handle = new oo1.DB(':memory:');
    this.db = this.handle.pointer ?? 0;
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_READONLY;
    capi.sqlite3_deserialize(this.db, 'main', copy, bytes.length, bytes.length, flags);
    capi.sqlite3_limit(this.db, capi.SQLITE_LIMIT_ATTACHED, 0);
    capi.sqlite3_limit(this.db, capi.SQLITE_LIMIT_LENGTH, MAX_VALUE_BYTES);
    const deadline = performance.now() + 1000 * seconds;
    capi.sqlite3_progress_handler(this.db, 1000, () => Number(performance.now() > deadline), 0);
  }

  /** Refuses what SQLite counts as read-only although it is not a query. */
  allowOnlyQueries(): void {
    const { capi } = this.sqlite;
    const denied: number[] = [capi.SQLITE_ATTACH, capi.SQLITE_DETACH, capi.SQLITE_TRANSACTION, capi.SQLITE_SAVEPOINT];
    const isDenied = (action: number, name: string | 0): boolean =>
      denied.includes(action) || (action === capi.SQLITE_PRAGMA && !HARMLESS_PRAGMAS.includes(String(name)));
    capi.sqlite3_set_authorizer(this.db, (_, action, name) => (isDenied(action, name) ? capi.SQLITE_DENY : 0), 0);
  }

  /** Whether a query can hold a name without quotes. */
  isPlainName(name: string): boolean {
    return /^(?!true$|false$)[a-z_]\w*$/i.test(name) && !this.sqlite.capi.sqlite3_keyword_check(name, name.length);
  }

  private faultOf(code: number, { text, spanAt }: Statement): FanfoldError {
    const [said, offset] = [this.sqlite.capi.sqlite3_errmsg(this.db), this.raw.sqlite3_error_offset(this.db)];
    if (code === CODES.interrupt) return timeLimitFault(this.seconds);
    if (code === CODES.noMemory || code === CODES.tooBig)
      return queryFault('limit', `The query needs more memory than SQLite has: ${said}.`);
    if (code === CODES.corrupt || code === CODES.notDatabase)
      return fault('bad-data', `The database is damaged. SQLite says: ${said}.`, { file: this.file });
    if (code === CODES.denied || code === CODES.readOnly) return queryFault('bad-sql', ONE_SELECT);
    // SQLite gives no place for an unknown table.
    const table = /^no such table: (?:main\.)?(.*)/.exec(said)?.[1];
    const at =
      offset < 0
        ? table
          ? text.indexOf(table)
          : -1
        : decoder.decode(new TextEncoder().encode(text).subarray(0, offset)).length;
    return queryFault('bad-sql', `SQLite says: ${said}.`, spanAt(at));
  }

  private prepare(statement: Statement): number {
    const { wasm } = this.sqlite;
    const scope = wasm.scopedAllocPush();
    try {
      const [text, out] = [wasm.scopedAllocCString(statement.text, true)[0], wasm.scopedAlloc(8)];
      const code = this.raw.sqlite3_prepare_v2(this.db, text, -1, out, out + 4) & 0xff;
      if (code) throw this.faultOf(code, statement);
      const [prepared, tail] = [wasm.peek32(out), wasm.peek32(out + 4)];
      if (prepared && this.raw.sqlite3_stmt_readonly(prepared) && !wasm.peek8(tail)) return prepared;
      this.raw.sqlite3_finalize(prepared);
      throw queryFault('bad-sql', ONE_SELECT);
    } finally {
      wasm.scopedAllocPop(scope);
    }
  }

  private bind(prepared: number, position: number, { format, value }: Parameter): void {
    if (value === null) return;
    const isNumber = /^([NPIF]|B[1-4]$)/.test(format);
    if (isNumber && format[0] !== 'F' && /^-?\d+$/.test(value) && BigInt.asIntN(64, BigInt(value)) === BigInt(value))
      this.raw.sqlite3_bind_int64(prepared, position, BigInt(value));
    else if (isNumber) this.raw.sqlite3_bind_double(prepared, position, Number(value));
    else {
      // SQLite's own functions write a blank between the date and the time.
      const [text, length] = this.sqlite.wasm.allocCString(format === 'T' ? value.replace('T', ' ') : value, true);
      this.raw.sqlite3_bind_text(prepared, position, text, length, this.sqlite.capi.SQLITE_TRANSIENT);
      this.sqlite.wasm.dealloc(text);
    }
  }

  private cell(prepared: number, column: number): Cell {
    const { raw } = this;
    const type = raw.sqlite3_column_type(prepared, column);
    if (type === INTEGER) return raw.sqlite3_column_int64(prepared, column);
    if (type === REAL) return raw.sqlite3_column_double(prepared, column);
    if (type !== TEXT && type !== BLOB) return null;
    const start = raw.sqlite3_column_blob(prepared, column);
    const length = raw.sqlite3_column_bytes(prepared, column);
    const bytes = this.sqlite.wasm.heap8u().subarray(start, start + length);
    return type === TEXT ? decoder.decode(bytes) : hexText(bytes);
  }

  /** `start` gets the columns with their declared types, and gives what takes the rows, if they are wanted. */
  select(
    statement: Statement,
    start: (columns: { name: string; type: string }[]) => ((row: readonly Cell[]) => void) | undefined,
  ): void {
    const [{ raw, sqlite }, prepared] = [this, this.prepare(statement)];
    try {
      statement.parameters.forEach((parameter, i) => this.bind(prepared, i + 1, parameter));
      const columns = Array.from({ length: raw.sqlite3_column_count(prepared) }, (_, i) => ({
        name: sqlite.wasm.cstrToJs(raw.sqlite3_column_name(prepared, i)) ?? '',
        type: sqlite.wasm.cstrToJs(raw.sqlite3_column_decltype(prepared, i)) ?? '',
      }));
      const [add, row] = [start(columns), [] as Cell[]];
      if (!add) return;
      let code;
      while ((code = raw.sqlite3_step(prepared) & 0xff) === ROW) {
        for (let i = 0; i < columns.length; i++) row[i] = this.cell(prepared, i);
        add(row);
      }
      if (code !== DONE) throw this.faultOf(code, statement);
    } finally {
      raw.sqlite3_finalize(prepared);
    }
  }

  close(): void {
    this.handle.close();
  }
}
