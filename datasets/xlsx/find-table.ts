// Which of a sheet's cells are the header and the records, and what is left out.
import { counted, type Diagnostic, fault, type FileSpec, quoted, warning } from '../../core/index.ts';
import { distinctNames } from '../fields/declared.ts';
import {
  EDGE_ROWS,
  footnoteRows,
  judgeFirstRow,
  MAX_TITLE_ROWS,
  type Row,
  titleRows,
  totalLabel,
} from '../fields/table-edges.ts';
import { Kind } from './cell-values.ts';
import { type MarkedTable, type Selection } from './choose-sheet.ts';
import { type Grid } from './grid.ts';
import { fillMerges, headerLines, headings } from './merges.ts';

/** So many columns, and so much of a cell, are enough to judge a row by. */
const [JUDGED_COLUMNS, JUDGED_LENGTH] = [200, 300];

export interface SheetTable {
  readonly names: readonly string[];
  /** The sheet's column number of each name. */
  readonly columns: readonly number[];
  /** The records are the lines from `first` up to `end`. */
  readonly first: number;
  readonly end: number;
  readonly detected: { readonly header: boolean; readonly skip: number; readonly footer: number };
  readonly warnings: readonly Diagnostic[];
}

function span(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);
}

class TableFinder {
  private readonly warnings: Diagnostic[] = [];
  private readonly grid: Grid;
  private readonly selection: Selection;
  private readonly file: string;
  private columns: number[];
  private first = 0;
  private end: number;

  constructor(grid: Grid, selection: Selection, file: string) {
    this.grid = grid;
    this.selection = selection;
    this.file = file;
    this.columns = [...grid.columns.keys()].sort((a, b) => a - b);
    this.end = grid.lines;
  }

  find(spec: FileSpec, marked?: MarkedTable): SheetTable {
    const { grid, selection } = this;
    const { area } = selection;
    const isMarked = marked !== undefined && this.narrowTo(marked, spec);
    const stated = spec.header ?? selection.header ?? (isMarked || undefined);
    if (!isMarked && spec.skip === undefined && area.top === undefined) this.passTitles(stated !== false);
    const start = this.first;
    const header = stated ?? this.judgeHeader();
    const [top, bottom] = header ? headerLines(grid, start) : [start, start - 1];
    this.first = bottom + 1;
    const skip = spec.skip ?? grid.rows[top] - (area.top ?? 1);
    this.reportLeftOut(0, top, 'skip', skip);
    this.warnings.push(...fillMerges(grid, this.first, this.end, this.file, selection.sheet.name));
    if (spec.footer !== undefined)
      this.end = Math.max(this.first, grid.lineFrom(grid.rows[grid.lines - 1] + 1 - spec.footer));
    else if (area.bottom === undefined && this.end === grid.lines) this.passFootnotes();
    if (!this.end)
      throw fault('empty-file', `Sheet ${selection.sheet.name} has no data above its footer.`, { file: this.file });
    this.dropEmptyColumns(top);
    this.reportEmptyRows();
    const footer = spec.footer ?? this.footerBelow(this.end);
    if (spec.footer === undefined) {
      this.reportTotal();
      this.reportLeftOut(this.end, grid.lines, 'footer', footer);
    }
    const names = header ? this.headerNames(top, bottom) : this.givenNames(spec);
    const { columns, first, end, warnings } = this;
    return { names, columns, first, end, detected: { header, skip, footer }, warnings };
  }

  private warn(code: string, message: string): void {
    this.warnings.push(warning(code, message, { file: this.file }));
  }

  private rowName(line: number): string {
    return `row ${this.grid.rows[line]} of sheet ${this.selection.sheet.name}`;
  }

  private row(line: number): Row {
    return this.columns.slice(0, JUDGED_COLUMNS).map((column) => this.grid.text(line, column).slice(0, JUDGED_LENGTH));
  }

  /** Some of the table's lines, with one empty row wherever the sheet has any before a line. */
  private rows(from: number, to = from + EDGE_ROWS): Row[] {
    const { rows } = this.grid;
    return span(Math.max(from, this.first), Math.min(to, this.end)).flatMap((line) =>
      line && rows[line] > rows[line - 1] + 1 ? [[], this.row(line)] : [this.row(line)],
    );
  }

  /** The first of the columns in which a line has a number, a date or a time, or -1. */
  private valueIn(line: number): number {
    return this.columns.findIndex((column) => {
      const kind = this.grid.kind(line, column);
      return kind !== Kind.empty && kind < Kind.text;
    });
  }

  /** Takes the sheet's word for where its table is, except where records seem to have been added below it. */
  private narrowTo({ top, bottom, totalRows }: MarkedTable, { skip }: FileSpec): boolean {
    const { grid } = this;
    const [first, below] = [grid.lineFrom(top), grid.lineFrom(bottom + totalRows + 1)];
    if (grid.rows[first] !== top || first > (skip === undefined ? MAX_TITLE_ROWS : 0) || bottom < top) return false;
    const hasValue = (line: number): boolean => this.valueIn(line) >= 0;
    const hasOnlyText = !span(first + 1, Math.min(below, first + EDGE_ROWS)).some(hasValue);
    const mayGoOn = hasOnlyText || grid.lines - below > EDGE_ROWS || span(below, grid.lines).some(hasValue);
    this.first = first;
    if (below === grid.lines || !mayGoOn) this.end = grid.lineFrom(bottom + 1);
    return true;
  }

  private passTitles(mayHaveHeader: boolean): void {
    const rows = this.rows(0);
    this.first = rows.slice(0, titleRows(rows, mayHaveHeader)).filter((row) => row.length).length;
  }

  private passFootnotes(): void {
    const last = this.rows(this.end - EDGE_ROWS, this.end);
    const count = footnoteRows(this.rows(this.first), last);
    this.end -= last.slice(last.length - count).filter((row) => row.length).length;
  }

  private judgeHeader(): boolean {
    const rows = this.rows(this.first).filter((row) => row.length);
    // A single row has no others to be compared with, but its cells have types.
    const typed = rows.length === 1 ? this.valueIn(this.first) : -1;
    const { header, valueAt } = typed >= 0 ? { header: false, valueAt: typed } : judgeFirstRow(rows);
    if (valueAt !== undefined) {
      const reading = `${header ? 'the header, but' : 'a record, because'} ${quoted(this.grid.text(this.first, this.columns[valueAt]))}`;
      const message = `Read ${this.rowName(this.first)} as ${reading} looks like a value. Set header to false if the row is a record, or else to true.`;
      this.warn(header ? 'doubtful-header' : 'no-header', message);
    }
    return header;
  }

  /** A column that only a title or a footnote uses is no field. */
  private dropEmptyColumns(top: number): void {
    this.columns = this.columns.filter((column) =>
      this.grid.columns.get(column)?.tags.subarray(top, this.end).some(Boolean),
    );
  }

  /** The `footer` that ends the table before a line. */
  private footerBelow(end: number): number {
    return this.grid.rows[this.grid.lines - 1] - this.grid.rows[end - 1];
  }

  private reportLeftOut(from: number, to: number, key: 'skip' | 'footer', count: number): void {
    if (from >= to) return;
    const { grid } = this;
    const text = grid.text(from, Math.min(...[...grid.columns.keys()].filter((column) => grid.kind(from, column))));
    const message = `Skipped ${counted(count, 'row')} ${key === 'skip' ? 'above' : 'below'} the table, with ${quoted(text)} in ${this.rowName(from)}. Set ${key} to ${count} to confirm that, or to another number of rows.`;
    this.warn(key === 'skip' ? 'title-skipped' : 'footer-skipped', message);
  }

  private reportEmptyRows(): void {
    const { first, end } = this;
    const { rows } = this.grid;
    const count = end > first ? rows[end - 1] - rows[first] - (end - 1 - first) : 0;
    if (!count) return;
    let line = first;
    while (rows[line + 1] === rows[line] + 1) line++;
    this.warn(
      'empty-line',
      `Skipped ${counted(count, 'empty row')} between records, first after ${this.rowName(line)}.`,
    );
  }

  private reportTotal(): void {
    const { first, end } = this;
    const label = end - first > 1 && totalLabel(this.row(end - 1), this.row(end - 2));
    if (!label) return;
    const message = `The last record, ${quoted(label)} in ${this.rowName(end - 1)}, looks like a total of the others, so sums would count everything twice. Set footer to ${this.footerBelow(end) + 1} to leave it out, or to ${this.footerBelow(end)} to keep it.`;
    this.warn('total-row', message);
  }

  private headerNames(top: number, bottom: number): string[] {
    const { names, changes } = distinctNames(headings(this.grid, top, bottom, this.columns));
    if (changes.length) {
      const message = `In the header in ${this.rowName(top)}, ${changes.slice(0, 5).join('; ')}${changes.length > 5 ? '; and so on' : ''}. If this row is a title, set skip.`;
      this.warn('renamed-field', message);
    }
    return names;
  }

  /** Names go by position here, so an empty column keeps its place. */
  private givenNames({ header, fields = [] }: FileSpec): string[] {
    const given = header === false ? fields.map(({ name }) => name) : [];
    const { left = this.columns[0], right = this.columns[this.columns.length - 1] } = this.selection.area;
    this.columns = span(left, Math.max(right + 1, left + given.length));
    return distinctNames(this.columns.map((_, i) => given[i] ?? '')).names;
  }
}

export function findTable(
  grid: Grid,
  selection: Selection,
  file: string,
  spec: FileSpec,
  marked?: MarkedTable,
): SheetTable {
  if (grid.lines) return new TableFinder(grid, selection, file).find(spec, marked);
  const where = `${spec.range ? ` in the range ${spec.range}` : ''}${spec.skip ? ' after the skipped rows' : ''}`;
  throw fault('empty-file', `Sheet ${selection.sheet.name} has no data${where}.`, { file });
}
