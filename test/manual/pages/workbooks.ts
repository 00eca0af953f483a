import { packWorkbook } from '../../support/workbook.js';

const row = (number, name, amount) => `<row r="${number}"><c t="inlineStr"><is><t>${name}</t></is></c>${amount}</row>`;
const table = (first) =>
  row(first, 'CODE', '<c t="inlineStr"><is><t>RATE</t></is></c>') + row(first + 1, 'EUR', '<c><v>1.08</v></c>');

export default {
  files: { 'book.xlsx': packWorkbook({ sheets: { Sales: table(1), Rates: { rows: table(5), state: 'hidden' } } }) },
};
