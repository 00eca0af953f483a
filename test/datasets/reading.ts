// Reads files through the datasets folder's own exports.
import { columnAt, formatName, gather, valueAt, valueText } from '../../core/index.ts';
import { createCatalog } from '../../datasets/index.ts';
import { diagnosticsOf } from '../support/run.ts';

/** `data` is CSV text, a file's bytes, or a table. Values come back as text, and empty ones as ''. */
export async function read(data, spec = {}) {
  const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  const replacements = new Map([['F', bytes instanceof Uint8Array ? { name: 'f.csv', bytes } : data]]);
  const file = await createCatalog({ files: { F: spec } }, { replacements }).open('F', spec);
  const { table, fields, warnings } = await file.read(file.names);
  const columns = fields.map(({ format }, i) => {
    const vector = gather(columnAt(table, i));
    return Array.from({ length: table.numRows }, (_, row) => valueText(valueAt(vector, row, format), format));
  });
  return {
    names: file.names,
    detected: file.detected,
    fields,
    formats: fields.map(({ format }) => formatName(format)),
    columns,
    rows: Array.from({ length: table.numRows }, (_, row) => columns.map((column) => column[row])),
    warnings,
    codes: warnings.map(({ code }) => code),
  };
}

/** Reads these texts as the column V of a file that is separated by tabs. */
export async function column(texts, spec = {}) {
  const { formats, columns, fields, warnings } = await read(
    `V\tK\n${texts.map((text) => `${text}\tk\n`).join('')}`,
    spec,
  );
  return { format: formats[0], values: columns[0], textBecause: fields[0].textBecause, warnings };
}

export async function faultOf(data, spec = {}) {
  return (await diagnosticsOf(() => read(data, spec)))[0];
}
