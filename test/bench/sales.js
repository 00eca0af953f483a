// The data that every case works on. It is the same on every machine.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROWS = 1_000_000;
// Both lists are in alphabetical order, so a code sorts as its name does.
export const REGIONS = ['Africa', 'Asia', 'Baltic', 'Benelux', 'Iberia', 'Levant', 'Nordic', 'Pacific'];
export const PRODUCTS = ['Anchor', 'Block', 'Cleat', 'Fender', 'Winch'].flatMap((kind) =>
  [...'ABCDEFGHIJ'].map((size) => `${kind} ${size}`),
);
const DAYS = Array.from({ length: 1096 }, (_, day) => new Date(Date.UTC(2022, 0, 1 + day)).toISOString().slice(0, 10));

export const dayText = (code) => DAYS[code];

/** Columns of integers: codes for the texts and the day, and hundredths for the decimals. */
export function salesColumns(rows) {
  let state = 20_240_131;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  const column = (value) => new Int32Array(rows).map((_, row) => value(row));
  return {
    ID: column((row) => row + 1),
    DAY: column(() => below(DAYS.length)),
    REGION: column(() => below(REGIONS.length)),
    PRODUCT: column(() => below(PRODUCTS.length)),
    CUSTOMER: column(() => 10_000 + below(20_000)),
    QTY: column(() => 1 + below(50)),
    PRICE: column(() => 100 + below(99_900)),
    DISCOUNT: column(() => below(26)),
  };
}

/** The path of a CSV file of those columns, written when it is first asked for. */
export function salesFile(folder, rows) {
  const path = join(folder, `sales-${rows}.csv`);
  if (existsSync(path)) return path;
  const columns = salesColumns(rows);
  const { ID, DAY, REGION, PRODUCT, CUSTOMER, QTY, PRICE, DISCOUNT } = columns;
  const decimal = (hundredths) => (hundredths / 100).toFixed(2);
  const line = (id, i) =>
    `${id},${DAYS[DAY[i]]},${REGIONS[REGION[i]]},${PRODUCTS[PRODUCT[i]]},CU${CUSTOMER[i]},${QTY[i]},${decimal(PRICE[i])},${decimal(DISCOUNT[i])}\n`;
  writeFileSync(path, `${Object.keys(columns).join()}\n${Array.from(ID, line).join('')}`);
  return path;
}
