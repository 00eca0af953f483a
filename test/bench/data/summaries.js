// A set's two-level summary, with or without its joins, as Fanfold and as SQL say it.
import { LEAST, leastAt, NET } from '../work.js';

export function summaryOf({ selected }, { breaks, calculation, link, lookup }) {
  return {
    level: 'summary',
    worksheet: [...breaks.map((field, i) => ({ field, sort: `C${i + 1}` })), NET, LEAST],
    selection: `${selected} > LEAST`,
    calculation,
    ...(link && { link, lookups: [lookup] }),
  };
}

/** The totals in the order in which they print. */
export function summarySql({ selected }, { breaks, net, link, lookup }, table, turn) {
  const joined = ({ file, from, to }) => `JOIN ${file} ON SALES.${from} = ${file}.${to}`;
  return `SELECT ${breaks.join()}, sum(${net})
    FROM ${table} AS SALES ${link ? `${joined(link)} LEFT ${joined(lookup)}` : ''}
    WHERE ${selected} > ${leastAt(turn)}
    GROUP BY ROLLUP (${breaks.join()}) ORDER BY ${breaks.map((field) => `${field} NULLS LAST`).join()}`;
}
