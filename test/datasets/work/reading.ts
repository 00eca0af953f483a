// Reads work files, and their layouts, from bytes in memory.
import {
  codepage,
  columnAt,
  formatName,
  gatherValues,
  nestedAt,
  parseNotebook,
  valueAt,
  valueText,
} from '../../../core/index.ts';
import { openBytes } from '../../../datasets/index.ts';
import { diagnosticsOf } from '../../support/run.ts';

export const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
export const ebcdic = (text, page = 'cp037') => Buffer.from([...text].map(codepage(page).byteOf));
export const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const described = (record) => joined([(record.length + 4) >> 8, (record.length + 4) & 255, 0, 0], record);

/** `fields('A A3', ['B N5', { sign: 'none' }])` is a file's keys with these fields. */
export const fields = (...all) => ({
  work: true,
  fields: all.map((each) => {
    const [text, more] = [each].flat();
    const [name, format] = text.split(' ');
    return { name, format, ...more };
  }),
});

/** Keys are given as a notebook has them, but `copybook` and `ddm` are the layouts themselves. */
export async function read(data, { copybook, ddm, name = 'f.dat', ...keys } = {}) {
  const layouts = { 'f.cob': copybook, 'f.nsd': ddm };
  const spec = { ...keys, copybook: copybook && 'f.cob', ddm: ddm && 'f.nsd' };
  const { notebook, diagnostics } = parseNotebook(JSON.stringify({ fanfold: 1, files: { F: spec } }));
  if (!notebook) throw new Error(diagnostics[0].message);
  const readPath = async (path) => ({ name: path, bytes: Buffer.from(layouts[path]) });
  const file = await openBytes({ name, bytes: Buffer.from(data) }, notebook.document.files.F, readPath);
  const { table, fields, warnings } = await file.read(file.names);
  const columns = fields.map(({ format }, i) => gatherValues(columnAt(table, i), format));
  const cell = ({ vector, format, offsets = [] }, row) =>
    nestedAt(offsets, row, (at) => valueText(valueAt(vector, at, format), format));
  return {
    ...file,
    fields,
    formats: fields.map(({ format }) => formatName(format)),
    rows: Array.from({ length: table.numRows }, (_, row) => columns.map((column) => cell(column, row))),
    warnings: warnings.map(({ message }) => message),
    codes: warnings.map(({ code }) => code),
  };
}

export const rows = async (data, keys) => (await read(data, keys)).rows;
export const faultOf = async (data, keys) => (await diagnosticsOf(() => read(data, keys)))[0];
export const messageOf = async (data, keys) => (await faultOf(data, keys)).message;
