import { packWorkbook } from '../../support/workbook.js';
import { read } from '../reading.ts';

/** A cell without a reference. A string is inline text, unless it is XML already. */
export function cell(value) {
  if (value === null) return '<c/>';
  if (typeof value === 'number') return `<c><v>${value}</v></c>`;
  return value.startsWith('<c') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
}

export const styled = (value, style = 1) => `<c s="${style}"><v>${value}</v></c>`;
export const formula = (value) => `<c><f>A1</f><v>${value}</v></c>`;
export const rowsOf = (rows) => rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');

export function book(rows, { after, ...rest } = {}) {
  return packWorkbook({ sheets: { S: { rows: rowsOf(rows), after } }, ...rest });
}

/** Reads these cells as the column V, from B2 down. */
export async function column(cells, workbook = {}, spec = {}) {
  const bytes = book([['K', 'V'], ...cells.map((each, i) => [i, each])], workbook);
  const { formats, columns, warnings, codes } = await read(bytes, spec);
  return { format: formats[1], values: columns[1], messages: warnings.map(({ message }) => message), codes };
}
