// The work that the whole-process cases share, as Fanfold and as SQL say it.

/** The input that changes with each turn. The selection keeps about nine records in ten. */
export const LEAST = { field: 'LEAST', define: 'N7', input: true };
export const leastAt = (turn) => 100 + 5 * turn;
export const SELECTION = 'PRICE > LEAST';
export const CALCULATION = 'ROUNDED NET = PRICE * QTY * (1 - DISCOUNT)';
export const NET = { field: 'NET', define: 'N7.2', functions: ['SUM'] };
export const BREAKS = [
  { field: 'REGION', sort: 'C1' },
  { field: 'PRODUCT', sort: 'C2' },
];

export const SUMMARY = {
  level: 'summary',
  worksheet: [...BREAKS, NET, LEAST],
  selection: SELECTION,
  calculation: CALCULATION,
};

/** ID breaks ties on both sides, since SQL's sort is not stable. */
export const DETAIL = [
  ...BREAKS,
  { field: 'CUSTOMER' },
  { field: 'ID', sort: 'S4' },
  { field: 'DAY', sort: 'S3' },
  { field: 'QTY' },
  { field: 'PRICE' },
  NET,
];

/**
 * A notebook of one transaction, which prints its worksheet's rows in order. `data` is a path, or a file's keys, and
 * `files` has any others.
 */
export function notebookText(data, { worksheet, files, ...rest }) {
  const rows = worksheet.map((row, i) => (row.input ? row : { ...row, seq: i + 1 }));
  const transaction = { name: 'SALES', file: 'SALES', worksheet: rows };
  return JSON.stringify({
    fanfold: 1,
    files: { SALES: typeof data === 'string' ? { path: data } : data, ...files },
    transactions: [{ ...transaction, ...rest }],
  });
}

export function sqlText(text) {
  return `'${text.replaceAll("'", "''")}'`;
}

/** DuckDB is told the types, so it sums exactly and skips detection. */
export function csvTable(path, columns) {
  const types = Object.entries(columns).map(([name, type]) => `${name}: '${type}'`);
  return `read_csv(${sqlText(path)}, header = true, auto_detect = false, columns = { ${types.join()} })`;
}

export function salesTable(path, more = {}) {
  const texts = { REGION: 'VARCHAR', PRODUCT: 'VARCHAR', CUSTOMER: 'VARCHAR' };
  const numbers = { QTY: 'INTEGER', PRICE: 'DECIMAL(5,2)', DISCOUNT: 'DECIMAL(3,2)' };
  return csvTable(path, { ID: 'INTEGER', DAY: 'DATE', ...texts, ...numbers, ...more });
}

/** The selected records with their NET. */
export function salesSql(path, turn) {
  return `(SELECT *, round(PRICE * QTY * (1 - DISCOUNT), 2) AS NET FROM ${salesTable(path)} WHERE PRICE > ${leastAt(turn)})`;
}
