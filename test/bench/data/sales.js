// A million seeded sales, with few distinct values in their keys.
import { decimal, PRODUCTS, ROWS, salesFile, seeded } from '../sales.js';
import { CALCULATION, csvTable, DETAIL, salesTable } from '../work.js';
import { keptText } from './kept.js';

const SEGMENTS = ['Chandler', 'Charter', 'Fishery', 'Marina', 'Navy', 'Private', 'Shipyard'];

function customers(folder) {
  const below = seeded(7);
  const line = (_, i) => `CU${29_999 - i},${SEGMENTS[below(SEGMENTS.length)]}`;
  const path = keptText(folder, 'customers.csv', () => ['CUSTOMER,SEGMENT', ...Array.from({ length: 20_000 }, line)]);
  return { path, table: csvTable(path, { CUSTOMER: 'VARCHAR', SEGMENT: 'VARCHAR' }) };
}

export function products(folder) {
  const line = (name, i) => `${name},${name.split(' ')[0]},${decimal(5 + i)}`;
  const path = keptText(folder, 'products.csv', () => ['PRODUCT,KIND,DUTY', ...PRODUCTS.map(line)]);
  return { path, table: csvTable(path, { PRODUCT: 'VARCHAR', KIND: 'VARCHAR', DUTY: 'DECIMAL(3,2)' }) };
}

export default {
  name: 'sales',
  open(folder) {
    const path = salesFile(folder, ROWS);
    const csv = { path, table: salesTable(path) };
    return { csv, loaded: csv, linked: { CUSTOMERS: customers(folder), PRODUCTS: products(folder) } };
  },
  selected: 'PRICE',
  calculation: CALCULATION,
  net: 'round(PRICE * QTY * (1 - DISCOUNT), 2)',
  breaks: ['REGION', 'PRODUCT'],
  detail: { worksheet: DETAIL, order: 'REGION, PRODUCT, DAY, ID', record: 'ID' },
  joins: {
    link: { file: 'CUSTOMERS', from: 'CUSTOMER', to: 'CUSTOMER' },
    lookup: { file: 'PRODUCTS', from: 'PRODUCT', to: 'PRODUCT' },
    calculation: 'ROUNDED NET = PRICE * QTY * DUTY',
    net: 'round(PRICE * QTY * DUTY, 2)',
    breaks: ['CUSTOMERS.SEGMENT', 'PRODUCTS.KIND'],
  },
};
