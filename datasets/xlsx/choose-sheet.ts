// What the keys `sheet` and `range` pick from a workbook.
import { advice, type Diagnostic, fault, type FileSpec, listed, nearest, quoted, warning } from '../../core/index.ts';
import { type Area, parseArea } from './area.ts';
import { hasData } from './read-sheet.ts';
import { type NamedRange, type Sheet, type Workbook } from './workbook.ts';

export interface Selection {
  readonly sheet: Sheet;
  readonly area: Area;
  /** Set where a table says whether it has one. */
  readonly header?: boolean;
  readonly warnings: readonly Diagnostic[];
}

export interface MarkedTable {
  readonly top: number;
  readonly bottom: number;
  readonly totalRows: number;
}

function sameName(a: string, b: string): boolean {
  return a.trim().toLowerCase() === b.trim().toLowerCase();
}

function sheetNamed({ sheets }: Workbook, name: string): Sheet | undefined {
  return sheets.find((sheet) => sheet.name === name) ?? sheets.find((sheet) => sameName(sheet.name, name));
}

/** A name comes before a number, since sheets are often called 2024 or 12. */
function givenSheet(book: Workbook, given: string, key: 'sheet' | 'range'): Sheet {
  const sheet = sheetNamed(book, given) ?? (/^[1-9]\d*$/.test(given) ? book.sheets.at(Number(given) - 1) : undefined);
  if (sheet) return sheet;
  const names = book.sheets.map(({ name }) => name);
  const likely = /^\d+$/.test(given) ? undefined : nearest(given, names);
  throw fault('unknown-sheet', `${book.zip.file} has no sheet ${given}.${advice(likely, names)}`, {
    path: [key],
    fix: key === 'sheet' ? likely : undefined,
  });
}

/** `'Q1 Sales'!A1:F9` as the sheet's name and the rest. */
function split(reference: string): [sheet: string | undefined, rest: string] {
  const match = /^(?:'((?:[^']|'')+)'|([^'!(),]+))!([^!]*)$/.exec(reference.trim()) as (string | undefined)[] | null;
  return match ? [match[1]?.replaceAll("''", "'") ?? match[2], match[3] ?? ''] : [undefined, reference.trim()];
}

/** Undefined for a name that stands for a formula, or for several blocks. */
function resolved(book: Workbook, range: NamedRange): Omit<Selection, 'warnings'> | undefined {
  const [sheetName, cells] = split(range.reference);
  const sheet = sheetName === undefined ? range.sheet : sheetNamed(book, sheetName);
  const area = parseArea(cells.includes(':') ? cells : `${cells}:${cells}`);
  const bottom = area?.bottom && area.bottom - (range.totalRows ?? 0);
  return sheet && area && { sheet, area: { ...area, bottom }, header: range.header };
}

/** The tables and defined names that `range` can take. */
export function rangeNames(book: Workbook): string[] {
  return [...new Set(book.ranges.filter((range) => resolved(book, range)).map(({ name }) => name))];
}

/** The header and records of a sheet's only table, and the number of total rows below them. */
export function markedTable(book: Workbook, sheet: Sheet): MarkedTable | undefined {
  const tables = book.ranges.filter((range) => range.sheet === sheet && range.header !== undefined);
  const { top, bottom } = (tables.length === 1 && tables[0].header && resolved(book, tables[0])?.area) || {};
  return top && bottom ? { top, bottom, totalRows: tables[0].totalRows ?? 0 } : undefined;
}

function givenRange(book: Workbook, given: string, sheet?: Sheet): Partial<Selection> {
  const refuse = (problem: string, fix?: string): never => {
    throw fault('bad-range', `The range ${quoted(given)} ${problem}`, { path: ['range'], fix });
  };
  const [sheetName, cells] = split(given);
  const stated = sheetName === undefined ? sheet : givenSheet(book, sheetName, 'range');
  const named = book.ranges.filter(({ name }) => sameName(name, cells));
  const area = named.length ? undefined : parseArea(cells);
  if (!named.length && !area) {
    const names = rangeNames(book);
    const likely = nearest(cells, names);
    const problem = `is neither cells such as A5:F15, A5:F or A:F, nor a table or name in ${book.zip.file}.`;
    return refuse(problem + advice(likely, names), likely);
  }
  const range = named.find((each) => each.sheet === stated) ?? named.find((each) => !each.sheet) ?? named.at(0);
  if (range?.sheet && !stated && named.length > 1) return refuse('is a name on several sheets. Set sheet.');
  const found = range ? resolved(book, range) : { sheet: stated, area };
  if (!found) return refuse(`stands for ${quoted(range?.reference ?? '')}, which is not one block of cells.`);
  if (sheet && found.sheet !== sheet) refuse(`is on sheet ${found.sheet?.name}, but sheet says ${sheet.name}.`);
  return found;
}

export function chooseSheet(book: Workbook, spec: FileSpec): Selection {
  const { file } = book.zip;
  const given = spec.sheet === undefined ? undefined : givenSheet(book, spec.sheet, 'sheet');
  const { sheet = given, area = {}, header } = spec.range === undefined ? {} : givenRange(book, spec.range, given);
  if (sheet) return { sheet, area, header, warnings: [] };
  const [first, ...others] = book.sheets.filter((each) => each.visible && hasData(book.zip, each));
  const namesOf = (sheets: readonly Sheet[]): string =>
    listed([...sheets.slice(0, 8).map(({ name }) => name), ...(sheets.length > 8 ? ['more'] : [])], 'and');
  if (!first) {
    const hidden = book.sheets.filter((each) => !each.visible && hasData(book.zip, each));
    const rest = hidden.length ? `, except on hidden sheets: ${namesOf(hidden)}. Set sheet to read one` : '';
    throw fault('empty-file', `The workbook has no data${rest}.`, { file });
  }
  const message = `Read the sheet ${first.name}. There is also data in the ${others.length > 1 ? 'sheets' : 'sheet'} ${namesOf(others)}. Set sheet to choose one.`;
  return { sheet: first, area, warnings: others.length ? [warning('other-sheets', message, { file })] : [] };
}
