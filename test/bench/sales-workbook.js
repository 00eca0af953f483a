import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packWorkbook } from '../support/workbook.js';
import { dayText, PRODUCTS, REGIONS, salesColumns } from './sales.js';

const FIRST_SERIAL = (Date.parse(dayText(0)) - Date.UTC(1899, 11, 30)) / 86_400_000;

/** The path of a workbook of the sales columns, with shared strings and 17-digit floats as Excel writes them. */
export function salesWorkbook(folder, rows) {
  const columns = salesColumns(rows);
  const { ID, DAY, REGION, PRODUCT, CUSTOMER, QTY, PRICE, DISCOUNT } = columns;
  const strings = new Map();
  const text = (value) => ` t="s"><v>${strings.get(value) ?? strings.set(value, strings.size).size - 1}`;
  const number = (value, style) => `${style ? ` s="${style}"` : ''}><v>${value}`;
  const decimal = (hundredths) => number((hundredths / 100).toPrecision(17).replace(/\.?0+$/, ''), 2);
  const row = (at, cells) =>
    `<row r="${at}">${cells.map((cell, i) => `<c r="${'ABCDEFGH'[i]}${at}"${cell}</v></c>`).join('')}</row>`;
  const header = row(1, Object.keys(columns).map(text));
  const records = Array.from(ID, (id, i) =>
    row(i + 2, [
      number(id),
      number(FIRST_SERIAL + DAY[i], 1),
      text(REGIONS[REGION[i]]),
      text(PRODUCTS[PRODUCT[i]]),
      text(`CU${CUSTOMER[i]}`),
      number(QTY[i]),
      decimal(PRICE[i]),
      decimal(DISCOUNT[i]),
    ]),
  );
  const path = join(folder, `sales-${rows}.xlsx`);
  const shared = [...strings.keys()].map((each) => `<t>${each}</t>`);
  writeFileSync(
    path,
    packWorkbook({ sheets: { Sales: header + records.join('') }, strings: shared, formats: [14, 2] }),
  );
  return path;
}
