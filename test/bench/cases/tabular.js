import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fanfoldCommand, wholeProcess } from '../contenders.js';
import { ROWS, salesFile } from '../sales.js';
import { CALCULATION, LEAST, salesSql, SELECTION, sqlText } from '../work.js';

const RANGES = [
  [1, 10],
  [11, 20],
  [21, 30],
  [31, 40],
  [41, 50],
];

/** The counts, sums and greatest values, line by line. Only their lines end in a number after a function's name. */
function printedFigures(path) {
  const lines = readFileSync(path, 'utf8').matchAll(/ (?:Count|Sum|Maximum)((?: +[\d,.]+)+)$/gm);
  return [...lines].flatMap(([, figures]) => figures.replaceAll(',', '').trim().split(/ +/));
}

export default {
  name: 'process: tabular report',
  peer: 'DuckDB',
  atMost: 2,
  prepare(folder) {
    const [data, ours, theirs] = [salesFile(folder, ROWS), join(folder, 'tabular.txt'), join(folder, 'tabular.csv')];
    const transaction = {
      worksheet: [{ field: 'NET', define: 'N7.2' }, LEAST],
      selection: SELECTION,
      calculation: CALCULATION,
      tabular: {
        control: ['REGION', 'PRODUCT'],
        analyze: 'NET',
        functions: ['CNT', 'SUM', 'MAX'],
        across: 'QTY',
        ranges: RANGES,
      },
    };
    const band = `CASE ${RANGES.map(([low, high], i) => `WHEN QTY BETWEEN ${low} AND ${high} THEN ${i}`).join(' ')} END`;
    const inOrder = (figure) => `string_agg(${figure}, ' ' ORDER BY BAND NULLS LAST)`;
    // As in Fanfold, the totals come from the cells. Grouping sets over the records would take longer.
    const sql = (turn) => `COPY (
      WITH cells AS (
        SELECT REGION, PRODUCT, ${band} AS BAND, count(*) AS n, sum(NET) AS total, max(NET) AS most
        FROM ${salesSql(data, turn)} WHERE NET <> 0 GROUP BY ALL
      ), figures AS (
        SELECT REGION, PRODUCT, BAND, sum(n) AS n, sum(total) AS total, max(most) AS most
        FROM cells GROUP BY ROLLUP (REGION, PRODUCT), ROLLUP (BAND)
      )
      SELECT ${['n', 'total', 'most'].map(inOrder).join()} FROM figures
      GROUP BY REGION, PRODUCT ORDER BY REGION NULLS LAST, PRODUCT NULLS LAST
    ) TO ${sqlText(theirs)} (HEADER false)`;
    return [
      fanfoldCommand(data, transaction, ours, printedFigures),
      wholeProcess(
        'peers/duckdb.js',
        (turn) => [sql(turn)],
        theirs,
        (path) => readFileSync(path, 'utf8').match(/[\d.]+/g),
      ),
    ];
  },
};
