import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fanfoldCommand, wholeProcess } from '../contenders.js';
import { printedFigures } from '../printed-figures.js';
import { ROWS, salesFile } from '../sales.js';
import { salesSql, sqlText, SUMMARY } from '../work.js';

export default {
  name: 'process: two-level summary',
  peer: 'DuckDB',
  atMost: 2,
  prepare(folder) {
    const [data, ours, theirs] = [salesFile(folder, ROWS), join(folder, 'summary.txt'), join(folder, 'summary.tsv')];
    const sql = `COPY (
      SELECT REGION, PRODUCT, sum(NET) FROM ${salesSql(data)}
      GROUP BY ROLLUP (REGION, PRODUCT) ORDER BY REGION NULLS LAST, PRODUCT NULLS LAST
    ) TO ${sqlText(theirs)} (DELIMITER '\t', HEADER false)`;
    const figures = (path) => printedFigures(readFileSync(path, 'utf8'));
    return [fanfoldCommand(data, SUMMARY, ours, figures), wholeProcess('peers/duckdb.js', [sql], theirs, figures)];
  },
};
