// The store's tables as the database itself has them, so that no list in the code can fall behind a migration.
import { sql } from 'kysely';
import { type Store } from './store.ts';

export interface ForeignKey {
  readonly table: string;
  /** The first of its columns, and the one of `target` that it refers to. */
  readonly column: string;
  readonly target: string;
  readonly targetColumn: string;
}

const KEYS = {
  sqlite: sql<ForeignKey>`select t.name as "table", k."from" as "column", k."table" as target, k."to" as "targetColumn"
    from sqlite_schema t, pragma_foreign_key_list(t.name) k where t.type = 'table' and k.seq = 0`,
  postgresql: sql<ForeignKey>`select t.relname as "table", a.attname as "column", o.relname as target, b.attname as "targetColumn"
    from pg_constraint k
    join pg_class t on t.oid = k.conrelid
    join pg_class o on o.oid = k.confrelid
    join pg_attribute a on a.attrelid = k.conrelid and a.attnum = k.conkey[1]
    join pg_attribute b on b.attrelid = k.confrelid and b.attnum = k.confkey[1]
    where k.contype = 'f' and k.connamespace = current_schema()::regnamespace`,
};

export async function foreignKeys({ db, engine }: Store): Promise<ForeignKey[]> {
  return (await KEYS[engine.name].execute(db)).rows;
}

/** The tables of an SQLite store, each after those that it refers to. */
export async function tablesInOrder(store: Store): Promise<string[]> {
  const all = sql<{ name: string }>`select name from sqlite_schema where type = 'table' and name not like 'sqlite%'`;
  const [{ rows }, keys, ordered] = [await all.execute(store.db), await foreignKeys(store), new Set<string>()];
  const add = (table: string, below: readonly string[]): void => {
    if (ordered.has(table) || below.includes(table)) return;
    for (const key of keys) if (key.table === table) add(key.target, [...below, table]);
    ordered.add(table);
  };
  for (const { name } of rows) add(name, []);
  return [...ordered];
}

/** After rows have come with their own numbers, makes PostgreSQL count on from the highest. SQLite does by itself. */
export async function resumeSerials({ db, engine }: Store, tables: readonly string[]): Promise<void> {
  if (engine.name !== 'postgresql') return;
  const serials = sql<{ table: string; column: string }>`select table_name as "table", column_name as "column"
    from information_schema.columns where is_identity = 'YES' and table_schema = current_schema()`;
  for (const { table, column } of (await serials.execute(db)).rows) {
    if (!tables.includes(table)) continue;
    // Never downwards: it cannot be undone if the transaction fails.
    await sql`select setval(s, greatest(nextval(s), (select max(${sql.id(column)}) from ${sql.table(table)})))
      from pg_get_serial_sequence(${table}, ${column}) s`.execute(db);
  }
}
