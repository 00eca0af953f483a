import { join } from 'node:path';
import { salesWorkbook } from '../sales-workbook.js';
import { salesFile } from '../sales.js';
import { salesTable, sqlText } from '../work.js';

async function salesParquet(folder, rows) {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const path = join(folder, `sales-${rows}.parquet`);
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  await connection.run(`COPY (FROM ${salesTable(salesFile(folder, rows))}) TO ${sqlText(path)}`);
  connection.closeSync();
  instance.closeSync();
  return path;
}

export default [
  { name: 'growth: CSV', rows: 300_000, fileOf: salesFile },
  { name: 'growth: xlsx', rows: 30_000, fileOf: salesWorkbook },
  { name: 'growth: Parquet', rows: 300_000, fileOf: salesParquet },
];
