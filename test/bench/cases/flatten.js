import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fanfoldCommand, wholeProcess } from '../contenders.js';
import { keptFile } from '../data/kept.js';
import { withDuckDb } from '../peers/in-memory.js';
import { ROWS, salesFile } from '../sales.js';
import { LEAST, leastAt, salesTable, sqlText } from '../work.js';

/** The sales as orders, each with a periodic group of up to four lines. A fifth of them have none. */
function ordersFile(folder) {
  const sql = (path) => `COPY (
    SELECT ID, REGION, PRODUCT,
      [{ QTY: (1 + (QTY * n) % 50)::INTEGER, PRICE: (PRICE + n)::DECIMAL(6,2) } FOR n IN range(1, 1 + (ID + QTY) % 5)] AS LINES
    FROM ${salesTable(salesFile(folder, ROWS))}
  ) TO ${sqlText(path)}`;
  return keptFile(folder, 'orders.parquet', (path) => withDuckDb(sql(path)));
}

export default {
  name: 'process: flattening to CSV',
  peer: 'DuckDB',
  atMost: 2,
  async prepare(folder) {
    const [data, ours, theirs] = [await ordersFile(folder), join(folder, 'flat.csv'), join(folder, 'flat-peer.csv')];
    const transaction = {
      worksheet: [
        ...['ID', 'REGION', 'PRODUCT', 'QTY', 'PRICE'].map((field) => ({ field })),
        { field: 'NET', define: 'N7.2' },
        LEAST,
      ],
      selection: 'ID > LEAST',
      calculation: 'NET = PRICE * QTY',
      options: { flatten: 'before' },
    };
    // An order without lines stays, and its empty numbers count as zero.
    const sql = (turn) => `COPY (
      SELECT ID, REGION, PRODUCT, line.QTY AS QTY, line.PRICE AS PRICE, coalesce(line.PRICE * line.QTY, 0) AS NET
      FROM (SELECT *, unnest(CASE WHEN len(LINES) = 0 THEN [NULL] ELSE LINES END) AS line FROM ${sqlText(data)}
        WHERE ID > ${leastAt(turn)})
    ) TO ${sqlText(theirs)}`;
    const lines = (path) => readFileSync(path, 'utf8').split('\n');
    return [
      fanfoldCommand(data, transaction, ours, lines),
      wholeProcess('peers/duckdb.js', (turn) => [sql(turn)], theirs, lines),
    ];
  },
};
