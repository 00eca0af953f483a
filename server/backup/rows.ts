// Moves rows between stores without knowing their tables, so that a backup has whatever a migration adds.
import { setImmediate } from 'node:timers/promises';
import { type Kysely, sql } from 'kysely';
import { type Store } from '../store/store.ts';

export type Row = Readonly<Record<string, unknown>>;

/** Within either engine's limit on the values of one statement. */
const BATCH_ROWS = 200;
/** Each has up to a megabyte. */
const BATCH_CHUNKS = 4;

export function untyped({ db }: Store): Kysely<Record<string, Row>> {
  return db as unknown as Kysely<Record<string, Row>>;
}

export function rowsOf(store: Store, table: string, where: Row = {}): Promise<Row[]> {
  return untyped(store)
    .selectFrom(table)
    .selectAll()
    .where((row) => row.and(where))
    .execute();
}

export async function insertRows(store: Store, table: string, rows: readonly Row[]): Promise<void> {
  for (let at = 0; at < rows.length; at += BATCH_ROWS)
    await untyped(store)
      .insertInto(table)
      .values(rows.slice(at, at + BATCH_ROWS))
      .execute();
}

export async function deleteRows(store: Store, table: string, where: Row = {}): Promise<void> {
  await untyped(store)
    .deleteFrom(table)
    .where((row) => row.and(where))
    .execute();
}

/** A few rows at a time. On PostgreSQL it needs a transaction. */
async function* batchesOf({ db, engine }: Store, table: string, where: Row): AsyncGenerator<Row[]> {
  const size = sql.lit(table.endsWith('_chunks') ? BATCH_CHUNKS : BATCH_ROWS);
  const tests = Object.entries(where).map(([column, value]) => sql`${sql.id(column)} = ${value}`);
  const from = sql`${sql.table(table)} where ${sql.join([sql`true`, ...tests], sql` and `)}`;
  if (engine.name === 'postgresql') {
    await sql`declare batches no scroll cursor for select * from ${from}`.execute(db);
    for (;;) {
      const { rows } = await sql<Row>`fetch ${size} from batches`.execute(db);
      if (!rows.length) return void (await sql`close batches`.execute(db));
      yield rows;
    }
  }
  for (let after: unknown = 0; ;) {
    const next = sql<
      Record<string, unknown>
    >`select rowid as _place, * from ${from} and rowid > ${after} order by rowid limit ${size}`;
    const { rows } = await next.execute(db);
    if (!rows.length) return;
    after = rows[rows.length - 1]._place;
    for (const row of rows) delete row._place;
    yield rows;
  }
}

/** Copies a table, or the rows with the values of `where`, with those of `set`. Other requests are answered between batches. */
export async function copyRows(
  source: Store,
  target: Store,
  table: string,
  where: Row = {},
  set: Row = {},
): Promise<void> {
  for await (const rows of batchesOf(source, table, where)) {
    await insertRows(
      target,
      table,
      rows.map((row) => ({ ...row, ...set })),
    );
    await setImmediate();
  }
}
