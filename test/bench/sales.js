// The data that every case works on. It is the same on every machine.
import { keptText } from './data/kept.js';

export const ROWS = 1_000_000;
// Both lists are in alphabetical order, so a code sorts as its name does.
export const REGIONS = ['Africa', 'Asia', 'Baltic', 'Benelux', 'Iberia', 'Levant', 'Nordic', 'Pacific'];
export const PRODUCTS = ['Anchor', 'Block', 'Cleat', 'Fender', 'Winch'].flatMap((kind) =>
  [...'ABCDEFGHIJ'].map((size) => `${kind} ${size}`),
);
const DAYS = Array.from({ length: 1096 }, (_, day) => new Date(Date.UTC(2022, 0, 1 + day)).toISOString().slice(0, 10));

export const dayText = (code) => DAYS[code];

/** Gives whole numbers below a limit. */
export function seeded(seed) {
  let state = seed;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

/** Columns of integers: codes for the texts and the day, and hundredths for the decimals. */
export function salesColumns(rows) {
  const below = seeded(20_240_131);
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

export const decimal = (hundredths) => (hundredths / 100).toFixed(2);

/** The header and a line for each record, without their ends. */
export function salesLines(rows) {
  const columns = salesColumns(rows);
  const { ID, DAY, REGION, PRODUCT, CUSTOMER, QTY, PRICE, DISCOUNT } = columns;
  const line = (id, i) =>
    `${id},${DAYS[DAY[i]]},${REGIONS[REGION[i]]},${PRODUCTS[PRODUCT[i]]},CU${CUSTOMER[i]},${QTY[i]},${decimal(PRICE[i])},${decimal(DISCOUNT[i])}`;
  return [Object.keys(columns).join()].concat(Array.from(ID, line));
}

/** The path of a CSV file of those columns, written when it is first asked for. */
export const salesFile = (folder, rows) => keptText(folder, `sales-${rows}.csv`, () => salesLines(rows));
