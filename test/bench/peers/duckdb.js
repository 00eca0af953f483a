// Runs one SQL statement with DuckDB's default settings, and so on every core.
import { DuckDBInstance } from '@duckdb/node-api';

const connection = await (await DuckDBInstance.create()).connect();
await connection.run(process.argv[2]);
