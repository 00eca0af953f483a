// The sales with a text key, REF, of which 95 values in 100 occur for the first time.
import { ROWS, salesLines, seeded } from '../sales.js';
import { csvTable, NET, salesTable } from '../work.js';
import { keptText } from './kept.js';
import sales, { products } from './sales.js';

const METHODS = ['Card', 'Cash', 'Cheque', 'Credit', 'Transfer'];

function references() {
  const below = seeded(11);
  const scattered = () => (Math.imul(below(10 * ROWS), 0x9e3779b1) >>> 0).toString(36).toUpperCase();
  return Array.from({ length: ROWS }, () => `INV-${scattered().padStart(7, '0')}`);
}

/** One payment for each reference, in another order than the sales. */
function payments(folder) {
  const path = keptText(folder, `payments-${ROWS}.csv`, () => {
    const [below, distinct] = [seeded(13), [...new Set(references())]];
    for (let at = distinct.length - 1; at > 0; at--) {
      const other = below(at + 1);
      [distinct[at], distinct[other]] = [distinct[other], distinct[at]];
    }
    return ['REF,METHOD'].concat(distinct.map((each) => `${each},${METHODS[below(METHODS.length)]}`));
  });
  return { path, table: csvTable(path, { REF: 'VARCHAR', METHOD: 'VARCHAR' }) };
}

export default {
  ...sales,
  name: 'unique key',
  open(folder) {
    const path = keptText(folder, `keyed-${ROWS}.csv`, () => {
      const keys = ['REF'].concat(references());
      return salesLines(ROWS).map((line, i) => `${line},${keys[i]}`);
    });
    const csv = { path, table: salesTable(path, { REF: 'VARCHAR' }) };
    return { csv, loaded: csv, linked: { PAYMENTS: payments(folder), PRODUCTS: products(folder) } };
  },
  breaks: ['REGION', 'REF'],
  detail: {
    worksheet: [
      { field: 'REGION', sort: 'C1' },
      { field: 'REF', sort: 'S2' },
      { field: 'PRODUCT' },
      { field: 'ID', sort: 'S3' },
      ...['DAY', 'QTY', 'PRICE'].map((field) => ({ field })),
      NET,
    ],
    order: 'REGION, REF, ID',
    record: 'ID',
  },
  joins: {
    ...sales.joins,
    link: { file: 'PAYMENTS', from: 'REF', to: 'REF' },
    breaks: ['PAYMENTS.METHOD', 'PRODUCTS.KIND'],
  },
};
