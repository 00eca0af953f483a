// DuckDB in the benchmark's own process, with its default settings, and so on every core.
import { DuckDBInstance } from '@duckdb/node-api';

export async function openDuckDb() {
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  return { connection, close: () => (connection.closeSync(), database.closeSync()) };
}

export async function withDuckDb(sql) {
  const { connection, close } = await openDuckDb();
  await connection.run(sql).finally(close);
}
