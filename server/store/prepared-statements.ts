import type Database from 'better-sqlite3';
import { type SqliteDatabase } from 'kysely';

const MOST_STATEMENTS = 200;
/** Some others, such as pragmas, have their effect as they are prepared. */
const REPEATABLE = /^(select|insert|update|delete|begin|commit)\b/;

/** Kysely prepares a statement each time that it runs it, which takes longer than most of ours run. */
export function keepingStatements(database: Database.Database): SqliteDatabase {
  const statements = new Map<string, Database.Statement>();
  return {
    close: () => database.close(),
    prepare(text) {
      const known = statements.get(text);
      if (known && !known.busy) return known;
      const statement = database.prepare(text);
      if (statements.size === MOST_STATEMENTS) statements.clear();
      if (REPEATABLE.test(text)) statements.set(text, statement);
      return statement;
    },
  };
}
