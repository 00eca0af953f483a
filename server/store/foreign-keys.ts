import { sql } from 'kysely';
import { type Store } from './store.ts';

export interface ForeignKey {
  readonly table: string;
  /** Its first column. */
  readonly column: string;
  readonly target: string;
}

const QUERIES = {
  sqlite: sql<ForeignKey>`select t.name as "table", k."from" as "column", k."table" as target
    from sqlite_schema t, pragma_foreign_key_list(t.name) k where t.type = 'table' and k.seq = 0`,
  postgresql: sql<ForeignKey>`select t.relname as "table", a.attname as "column", o.relname as target
    from pg_constraint k
    join pg_class t on t.oid = k.conrelid
    join pg_class o on o.oid = k.confrelid
    join pg_attribute a on a.attrelid = k.conrelid and a.attnum = k.conkey[1]
    where k.contype = 'f' and k.connamespace = current_schema()::regnamespace`,
};

/** Asked of the database itself, so that no list in the code can fall behind a migration. */
export async function foreignKeys({ db, engine }: Store): Promise<ForeignKey[]> {
  return (await QUERIES[engine.name].execute(db)).rows;
}
