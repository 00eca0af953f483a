import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fanfoldCommand, wholeProcess } from '../contenders.js';
import { printedFigures } from '../printed-figures.js';
import { ROWS, salesFile } from '../sales.js';
import { CALCULATION, DETAIL, salesSql, SELECTION, sqlText } from '../work.js';

/** DuckDB writes only the records, so the totals to expect are added up here. */
function withTotals(path) {
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  const figures = [];
  const sums = [0, 0, 0];
  let record = lines[0].split(',');
  for (let i = 0; i < lines.length; i++) {
    const next = lines[i + 1]?.split(',');
    figures.push(`${record[3]} ${record[7]}`);
    for (const level of sums.keys()) sums[level] += Number(record[7].replace('.', ''));
    const ended = !next ? 3 : next[0] !== record[0] ? 2 : next[1] !== record[1] ? 1 : 0;
    for (let level = 0; level < ended; level++) figures.push((sums[level] / 100).toFixed(2));
    sums.fill(0, 0, ended);
    record = next;
  }
  return figures;
}

export default {
  name: 'process: sorted detail to text',
  peer: 'DuckDB',
  atMost: 2,
  prepare(folder) {
    const [data, ours, theirs] = [salesFile(folder, ROWS), join(folder, 'detail.txt'), join(folder, 'detail.csv')];
    const transaction = { worksheet: DETAIL, selection: SELECTION, calculation: CALCULATION };
    const sql = `COPY (
      SELECT ${DETAIL.map(({ field }) => field).join()} FROM ${salesSql(data)} ORDER BY REGION, PRODUCT, DAY, ID
    ) TO ${sqlText(theirs)} (HEADER false)`;
    return [
      fanfoldCommand(data, transaction, ours, (path) => printedFigures(readFileSync(path, 'utf8'))),
      wholeProcess('peers/duckdb.js', [sql], theirs, withTotals),
    ];
  },
};
