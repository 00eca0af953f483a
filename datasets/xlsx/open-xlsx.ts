import { type DataFile, fault, grouped, type Records } from '../../core/index.ts';
import { declaredFields } from '../fields/declared.ts';
import { recordsOf } from '../fields/records.ts';
import { type Opener } from '../open-bytes.ts';
import { cellName } from './area.ts';
import { CellValue } from './cell-values.ts';
import { chooseSheet, markedTable, rangeNames } from './choose-sheet.ts';
import { findTable } from './find-table.ts';
import { readLooks } from './number-formats.ts';
import { MAX_CELLS, readSheet } from './read-sheet.ts';
import { readSharedStrings } from './strings.ts';
import { typeCells } from './type-cells.ts';
import { readWorkbook } from './workbook.ts';
import { Zip } from './zip.ts';

/** The sheet is parsed at once, because its last rows and its merged cells, which come last, can change the names. */
export const openXlsx: Opener = ({ bytes, name: file }, spec): DataFile => {
  const zip = new Zip(bytes, file);
  const book = readWorkbook(zip);
  const selection = chooseSheet(book, spec);
  const { sheet, area } = selection;
  const strings = readSharedStrings(book);
  const source = { zip, looks: readLooks(book), cell: new CellValue(strings, book.dateSystem) };
  const grid = readSheet(source, sheet, { ...area, top: (area.top ?? 1) + (spec.skip ?? 0) });
  const marked = spec.range === undefined ? markedTable(book, sheet) : undefined;
  const { names, columns, first, end, detected, warnings } = findTable(grid, selection, file, spec, marked);
  const length = end - first;
  if (length * columns.length > MAX_CELLS) {
    const message = `The table on sheet ${sheet.name} has more than the limit of ${grouped(MAX_CELLS)} cells. Set range to read fewer.`;
    throw fault('limit', message, { file });
  }
  const declared = declaredFields(names, spec);
  const positions = new Map(names.map((name, i) => [name, columns[i]]));

  const read = (wanted: readonly string[], onProgress?: (share: number) => void): Records => {
    const typed = wanted.map((name, i) => {
      onProgress?.(i / wanted.length);
      const column = positions.get(name) ?? 0;
      const cellOf = (record: number): string => `${sheet.name}!${cellName(grid.rows[first + record], column)}`;
      const cells = { ...grid.part(column, first, end), name, file, strings, uncalculated: book.uncalculated, cellOf };
      return typeCells(cells, declared.get(name)?.format, spec);
    });
    return recordsOf(wanted, typed, length, declared, [...selection.warnings, ...warnings]);
  };

  const ranges = rangeNames(book);
  return {
    names,
    detected: { type: 'xlsx', sheet: sheet.name, ...(spec.range && { range: spec.range }), ...detected },
    choices: { sheet: book.sheets.map(({ name }) => name), ...(ranges.length && { range: ranges }) },
    heldBytes: grid.byteLength,
    read: (wanted, onProgress) => new Promise((resolve) => resolve(read(wanted, onProgress))),
  };
};
