import { type ByteWriter } from '../../cells/byte-writer.ts';
import { textCell } from './cells.ts';
import { type Grid, type GridLevel, type GridLine } from './grid.ts';
import { MAX_TEXT_LENGTH } from './misfits.ts';
import { type Paging, Ranges } from './ranges.ts';
import { type Look, type Styles } from './styles.ts';
import { columnName, cut } from './xml.ts';

const MAX_OUTLINE_LEVEL = 7;

/** The rows under the header, on all sheets together. A blank one stands before the notes. */
export function rowCount({ table, levels }: Grid, notes: readonly string[]): number {
  const totals = levels.reduce((sum, { starts, lines }) => sum + (starts.length - 1) * lines.length, 0);
  return table.entries + totals + (notes.length && notes.length + 1);
}

/** The outline level of the entries. A grand total alone makes no outline. */
export function outlineDepth({ levels }: Grid): number {
  return levels.some(({ isGrand }) => !isGrand) ? Math.min(MAX_OUTLINE_LEVEL, levels.length) : 0;
}

/** Writes a grid's rows in order, each with its number on its own sheet. */
export class RowWriter {
  private readonly grid: Grid;
  private readonly paging: Paging;
  private readonly out: ByteWriter;
  private readonly ranges: Ranges;
  private readonly letters: readonly string[];
  private readonly cellStarts: readonly string[];
  private readonly textStyles: Readonly<Record<Look, number>>;
  private readonly headingStyles: readonly number[];
  /** Counted from 0 through all sheets. */
  private row = 0;
  private number = '';

  constructor(grid: Grid, paging: Paging, styles: Styles, out: ByteWriter) {
    [this.grid, this.paging, this.out] = [grid, paging, out];
    this.ranges = new Ranges(paging, grid.widths.length);
    this.letters = grid.widths.map((_, column) => columnName(column));
    this.cellStarts = this.letters.map((letter) => `<c r="${letter}`);
    const looks: Look[] = ['overHeading', 'subtotal', 'total', 'note'];
    this.textStyles = Object.fromEntries(looks.map((look) => [look, styles.of({ look, code: '@' })])) as never;
    this.headingStyles = grid.headings.map(({ right }) =>
      styles.of({ look: 'heading', code: '@', right, wraps: true }),
    );
  }

  private startRow(number: number, outline = 0): void {
    this.number = String(number);
    this.out.text(`<row r="${this.number}"${outline ? ` outlineLevel="${outline}"` : ''}>`);
  }

  private startNextRow(outline = 0): void {
    this.startRow(this.paging.headerRows + 1 + (this.row % this.paging.room), outline);
  }

  private endRow(): void {
    this.out.text('</row>');
    this.row++;
  }

  private startCell(column: number): void {
    this.out.text(this.cellStarts[column]);
    this.out.text(this.number);
  }

  /** Without a text, the cell has only its look. */
  private text(column: number, style: number, text = ''): void {
    this.startCell(column);
    this.out.text(text ? textCell(style, cut(text, MAX_TEXT_LENGTH)) : `" s="${style}"/>`);
  }

  header(): void {
    const { headings, table } = this.grid;
    if (table.overHeadings) {
      this.startRow(1);
      headings.forEach((_, column) => this.text(column, this.textStyles.overHeading, table.overHeadings?.get(column)));
      this.out.text('</row>');
    }
    this.startRow(this.paging.headerRows);
    headings.forEach(({ text }, column) => this.text(column, this.headingStyles[column], text));
    this.out.text('</row>');
  }

  private entry(entry: number, outline: number): void {
    const { entries } = this.grid;
    this.startNextRow(outline);
    for (let column = 0; column < entries.length; column++) {
      const cells = entries[column];
      const index = cells ? cells.indexOf(entry) : -1;
      if (!cells || index < 0) continue;
      const { letters, number } = this;
      this.startCell(column);
      cells.write(
        index,
        this.out,
        cells.formula?.(`${letters[cells.first ?? 0]}${number}:${letters[column - 1]}${number}`),
      );
    }
    this.endRow();
  }

  /** The group's rows are those `from` up to `to`. */
  private totals(
    level: GridLevel,
    line: GridLine,
    group: number,
    [from, to]: readonly number[],
    outline: number,
  ): void {
    const { ranges, row } = this;
    this.startNextRow(outline);
    for (let column = 0; column < this.letters.length; column++) {
      const cells = line.totals.get(column);
      const index = cells ? cells.indexOf(group) : -1;
      if (!cells || index < 0) {
        this.text(column, this.textStyles[level.look], column === level.labelColumn ? line.label(group) : '');
        continue;
      }
      const { operation, span: [first, last] = [column, column] } = cells.total;
      const references =
        cells.formula && cells.isNumber(index) && ranges.of(first, last, operation === 'TOT' ? 0 : from, to, row);
      if (!references) ranges.leaveOut(column, row);
      this.startCell(column);
      cells.write(index, this.out, references ? cells.formula?.(references) : undefined);
    }
    this.endRow();
  }

  /** Writes one row for each step. */
  *rows(notes: readonly string[]): Generator<void> {
    const { table, levels } = this.grid;
    const deepest = outlineDepth(this.grid);
    const [groups, firstRows] = [levels.map(() => 0), levels.map(() => 0)];
    // Without entries, there is still a grand total.
    for (let done = Math.min(1, table.entries); done <= table.entries; done++) {
      if (done) yield this.entry(done - 1, deepest);
      const end = this.row;
      let depth = levels.length - 1;
      for (; depth >= 0 && (!done || levels[depth].starts[groups[depth] + 1] === done); depth--) {
        const [level, group] = [levels[depth], groups[depth]++];
        for (const line of group + 1 < level.starts.length ? level.lines : [])
          yield this.totals(level, line, group, [firstRows[depth], end], Math.min(depth, deepest));
      }
      firstRows.fill(this.row, depth + 1);
    }
    for (const note of notes.length ? ['', ...notes] : []) {
      this.startNextRow();
      if (note) this.text(0, this.textStyles.note, note);
      yield this.endRow();
    }
  }
}
