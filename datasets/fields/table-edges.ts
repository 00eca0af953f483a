// Where a table starts and ends among rows of cell texts. In doubt, a row stays in the table.
import { isEmptyMark } from './spelling.ts';

/** A row's cells as text. An empty row may have no cells, or only blank ones. */
export type Row = readonly string[];

/** How many rows from either end the functions here need. */
export const EDGE_ROWS = 60;
export const MAX_TITLE_ROWS = 30;

// Unicode properties take milliseconds to compile, which every run would pay.
const NUMBER =
  /^((EUR|USD|GBP|CHF) |[A-Z]{1,2}\$)?[-−+($£¥₠-₿ ]*[.,]?\d[\d.,'’\s]*([eE][+-]?\d+)?[-)%$£¥₠-₿\s]*(EUR|USD|GBP|CHF|kr|zł)?$/;
const TIME =
  /^(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[-. ]+[a-zà-ÿ]{3,9}[-., ]+\d{2,4}|[a-zà-ÿ]{3,9}\.? \d\d?,? \d{4}|\d\d?:\d\d)([T:, ][\d:.,+\-APMZ ]*)?$/i;
const YEAR = /^(19|20)\d\d$/;
const NOTE_MARK =
  /^([†‡©]|\*+( |\S+ \S+ \S)|#(?!\w)|\/\/|```|\(\d+ rows?\b|(sources?|notes?|quelle|hinweis|fuente|fonte|bron)\s*:|(generated|exported|printed|created) (on|at|by)\b|copyright\b|end of (report|file)\b)/i;
const TOTAL =
  /^(?:(?:grand|sub)[- ]?)?(?:totals?|totale|totaal|totalt|sum|summe|somme|suma|gesamt(?:summe|ergebnis)?|insgesamt|razem|итого|всего|合计|合計|总计)(?![a-zà-ÿа-я])[\s:.]*(.*)$/i;

type Kind = 'empty' | 'number' | 'time' | 'word';

function kindOf(cell = ''): Kind {
  const text = cell.trim();
  if (isEmptyMark(text)) return 'empty';
  if (text.length > 40) return 'word';
  return TIME.test(text) ? 'time' : NUMBER.test(text) ? 'number' : 'word';
}

const isValue = (cell?: string): boolean => ['number', 'time'].includes(kindOf(cell));
const filled = (row: Row): string[] => row.map((cell) => cell.trim()).filter(Boolean);
const isBlank = (row: Row): boolean => !row.some((cell) => cell.trim());
const isMarked = (row: Row): boolean => NOTE_MARK.test(filled(row).at(0) ?? '');
const wordCount = (cell = ''): number => cell.trim().split(/\s+/).length;
const mostFilled = (rows: readonly Row[]): number => Math.max(0, ...rows.map((row) => filled(row).length));

/** Only such a row can be a footnote. */
export function isThin(row: Row): boolean {
  return filled(row).length < 2 || isMarked(row);
}

/** What most of a column's cells are. */
function columnKind(rows: readonly Row[], column: number): Kind {
  const kinds = rows.map((row) => kindOf(row[column])).filter((kind) => kind !== 'empty');
  const most = (kind: Kind): boolean => 2 * kinds.filter((each) => each === kind).length > kinds.length;
  return kinds.length ? ((['number', 'time'] as const).find(most) ?? 'word') : 'empty';
}

/** The columns in which a row has a name above values, and those in which it has a value like the ones below. */
function contrast(row: Row, below: readonly Row[]): { names: number[]; values: number[] } {
  const [names, values]: number[][] = [[], []];
  // A few hundred columns say as much as thousands.
  row.slice(0, 200).forEach((cell, column) => {
    const [own, others] = [kindOf(cell), columnKind(below, column)];
    if (own === 'empty' || others === 'empty' || others === 'word') return;
    const isYear = (text = ''): boolean => YEAR.test(text.trim());
    const heads = own !== others || (isYear(cell) && !below.some((each) => isYear(each[column])));
    (heads ? names : values).push(column);
  });
  // A year among other numbers is just a number.
  return { names: names.filter((column) => !values.length || !YEAR.test(row[column].trim())), values };
}

export interface FirstRow {
  readonly header: boolean;
  /** A column whose cell looks like data. With `header`, it is a reason for doubt. */
  readonly valueAt?: number;
}

/** Whether the first of these rows names the columns. */
export function judgeFirstRow([row = [], ...below]: readonly Row[]): FirstRow {
  const { names, values } = contrast(row, below);
  if (values.length) {
    // Columns may be numbered, as months or sizes are.
    const counts = (each: Row): boolean =>
      values.every((column, i) => Number(each[column]) === Number(each[values[0]]) + i);
    const isNumbered = values.length > 2 && counts(row) && !counts(below[0]) && (values[0] > 0 || row[0] === '0');
    return { header: names.length > 0 || isNumbered, valueAt: values[0] };
  }
  const alone = below.length ? -1 : row.findIndex((cell) => isValue(cell) && !YEAR.test(cell.trim()));
  if (alone >= 0) return { header: false, valueAt: alone };
  const recurs = (cell: string, column: number): boolean =>
    kindOf(cell) === 'word' && below.some((each) => each[column] === cell);
  const valueAt = names.length ? -1 : row.findIndex(recurs);
  return valueAt < 0 ? { header: true } : { header: true, valueAt };
}

/** Whether the first record looks like more of the header: the real names, units or a rule. */
export function continuesHeader([row = [], ...below]: readonly Row[]): boolean {
  const cells = filled(row);
  if (row.length > 1 && cells.every((cell) => /^[-=]+$/.test(cell))) return true;
  return row.length > 1 && below.length > 1 && !row.some(isValue) && contrast(row, below).names.length > 0;
}

/** Whether a row reads as a remark, which none of the records does. `apart` if an empty row lies between them. */
function isNote(row: Row, records: readonly Row[], apart: boolean): boolean {
  const cells = filled(row);
  const column = row.findIndex((cell) => cell.trim());
  if (isValue(cells[0]) || !records.length) return false;
  if (isMarked(row) && !records.some(isMarked)) {
    const fits = row.some((cell, i) => isValue(cell) && columnKind(records, i) === kindOf(cell));
    if (/^sources?:/i.test(cells[0]) || cells.length > mostFilled(records)) return true;
    return apart ? !fits || cells.length !== mostFilled(records) : !fits && cells.length < mostFilled(records);
  }
  if (cells.length > 1 || records.some((record) => filled(record).length === 1)) return false;
  const words = wordCount(cells[0]);
  if (['number', 'time'].includes(columnKind(records, column)))
    return words > 2 || (apart && !/^\S*\d\S*$/.test(cells[0]));
  return apart && words > 1 + Math.max(2, ...records.map((record) => wordCount(record[column])));
}

/** Whether the rows are a small table of their own. */
function holdsTable(rows: readonly Row[]): boolean {
  const wide = rows.filter((row) => filled(row).length > 1);
  const [header = [], ...records] = wide;
  const isColumn = (column: number): boolean =>
    records.every((record) => ['empty', columnKind(records, column)].includes(kindOf(record[column])));
  if (wide.every((row) => row[0].trim().endsWith(':'))) return false;
  return (
    rows.some((row) => isValue(row[0]) && !YEAR.test(row[0]) && filled(row).length > 1) ||
    (records.length > 1 && contrast(header, records).names.some(isColumn))
  );
}

function startsTable(rows: readonly Row[], at: number, mayHaveHeader: boolean): boolean {
  const [row, ...below] = rows.slice(at).filter((each) => !isBlank(each));
  const above = rows.slice(0, at).filter((each) => !isBlank(each));
  const width = filled(row).length;
  const apart = isBlank(rows[at - 1]);
  if (width < 2 || isMarked(row) || holdsTable(above)) return false;
  const { names, values } = contrast(row, below);
  const lone = (each: Row): boolean => filled(each).length === 1;
  if (mayHaveHeader && names.length && !values.length) {
    // A header with a blank name is nearly as full as a record, so such a row needs another sign.
    const most = apart || (lone(above[0]) && above[0][0].trim()) ? width - 1 : width / 2;
    return above.every((each) => isMarked(each) || filled(each).length <= most);
  }
  if (mayHaveHeader && !row.some(isValue) && width >= mostFilled(below))
    return above.every((each) =>
      isMarked(each) ? filled(each).length < width : lone(each) && !isValue(each[0]) && (apart || width > 2),
    );
  const isShort = (each: Row): boolean => lone(each) && each.length < row.length && wordCount(each[0]) > 1;
  return above.every(
    (each) => isNote(each, [row, ...below], apart) || (mayHaveHeader && isShort(each) && (apart || width > 2)),
  );
}

/** How many of the first rows lie above the table: titles, remarks and empty rows. */
export function titleRows(rows: readonly Row[], mayHaveHeader = true): number {
  const first = rows.findIndex((row) => !isBlank(row));
  if (first < 0) return 0;
  if (!isMarked(rows[first]) && filled(rows[first]).length >= mostFilled(rows)) return first;
  for (let at = first + 1; at < Math.min(rows.length, first + MAX_TITLE_ROWS + 1); at++)
    if (!isBlank(rows[at]) && startsTable(rows, at, mayHaveHeader)) return at;
  return first;
}

/**
 * How many of the `last` rows lie below the table: footnotes, and the empty rows around them. `first` are the
 * table's first records. Neither includes the header, and in a short table they may be the same rows.
 */
export function footnoteRows(first: readonly Row[], last: readonly Row[]): number {
  const records = first.slice(0, first.findLastIndex((row) => !isThin(row)) + 1).filter((row) => !isBlank(row));
  const end = last.findLastIndex((row) => !isThin(row)) + 1;
  const kept = last.findLastIndex((row, at) => {
    if (isBlank(row)) return false;
    if (at < end) return true;
    const before = last.slice(end, at);
    const apart = before.some((each) => isBlank(each) || isNote(each, records, false));
    // What follows a marked note may be any words.
    const continues = apart && before.some(isMarked) && !isMarked(row) && !row.some(isValue);
    return !continues && !isNote(row, records, apart);
  });
  return last.length - kept - 1;
}

/** The label of a row that seems to total those above it, such as `previous`. */
export function totalLabel(row: Row, previous: Row = []): string | undefined {
  const label = row.find((cell) => kindOf(cell) !== 'empty')?.trim();
  const rest = TOTAL.exec(label ?? '')?.[1];
  if (rest === undefined || !row.some((cell) => kindOf(cell) === 'number')) return undefined;
  // "Total Energies" may be a customer, but a total leaves cells empty or breaks its column's kind.
  return !rest || filled(row).length < filled(previous).length || isValue(previous[0]) ? label : undefined;
}
