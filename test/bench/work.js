// The work that the whole-process cases share, as Fanfold and as SQL say it.

export const SELECTION = 'QTY > 5';
export const CALCULATION = 'ROUNDED NET = PRICE * QTY * (1 - DISCOUNT)';
export const NET = { field: 'NET', define: 'N7.2', functions: ['SUM'] };
export const BREAKS = [
  { field: 'REGION', sort: 'C1' },
  { field: 'PRODUCT', sort: 'C2' },
];

export const SUMMARY = {
  level: 'summary',
  worksheet: [...BREAKS, NET],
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

/** A notebook of one transaction, which prints its worksheet's rows in order. `data` is a path, or a file's keys. */
export function notebookText(data, { worksheet, ...rest }) {
  const transaction = { name: 'SALES', file: 'SALES', worksheet: worksheet.map((row, i) => ({ ...row, seq: i + 1 })) };
  return JSON.stringify({
    fanfold: 1,
    files: { SALES: typeof data === 'string' ? { path: data } : data },
    transactions: [{ ...transaction, ...rest }],
  });
}

export function sqlText(text) {
  return `'${text.replaceAll("'", "''")}'`;
}

/** DuckDB is told the types, so it sums exactly and skips detection. */
export function salesTable(path) {
  return `read_csv(${sqlText(path)}, header = true, auto_detect = false, columns = {
    ID: 'INTEGER', DAY: 'DATE', REGION: 'VARCHAR', PRODUCT: 'VARCHAR', CUSTOMER: 'VARCHAR',
    QTY: 'INTEGER', PRICE: 'DECIMAL(5,2)', DISCOUNT: 'DECIMAL(3,2)' })`;
}

/** The selected records with their NET. */
export function salesSql(path) {
  return `(SELECT *, round(PRICE * QTY * (1 - DISCOUNT), 2) AS NET FROM ${salesTable(path)} WHERE ${SELECTION})`;
}
