import { counted, type FormField, grouped } from '../../core/index.ts';
import { type Position } from '../controls/edit-grid.ts';
import { cellsText, readCells } from './clipboard.ts';
import { type Put, type Sheet } from './sheet.ts';

/** Typing is held, and sent, a record at a time. */
const MOST_ROWS = 50_000;

function run(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + i);
}

/** A rectangle of a sheet's cells, and what copying, pasting, filling and clearing do to it. */
export class Area {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  private readonly sheet: Sheet;

  constructor(sheet: Sheet, one: Position, other: Position) {
    this.sheet = sheet;
    [this.top, this.bottom] = [Math.min(one.row, other.row), Math.max(one.row, other.row)];
    [this.left, this.right] = [Math.min(one.column, other.column), Math.max(one.column, other.column)];
  }

  get height(): number {
    return this.bottom - this.top + 1;
  }

  private get fields(): FormField[] {
    return this.sheet.form.fields.slice(this.left, this.right + 1);
  }

  has(row: number, column: number): boolean {
    return row >= this.top && row <= this.bottom && column >= this.left && column <= this.right;
  }

  /** Its rows, once their records are here. */
  async rows(): Promise<number[]> {
    if (this.height > MOST_ROWS)
      throw new Error(
        `That is more than ${grouped(MOST_ROWS)} records. Use a selection and a calculation for so many.`,
      );
    await this.sheet.records.load(this.top, this.height);
    return run(this.top, this.height);
  }

  /** Undefined while some of its records are not here. */
  text(): string | undefined {
    const [{ sheet, fields }, rows] = [this, run(this.top, Math.min(this.height, MOST_ROWS + 1))];
    if (rows.length > MOST_ROWS || !rows.every((row) => sheet.isLoaded(row))) return undefined;
    return cellsText(rows.map((row) => fields.map((field) => sheet.cell(row, field).text)));
  }

  /** Gives each cell the text for its place in the area. Undefined is the cell's own value, and null passes it over. */
  async write(textAt: (down: number, across: number) => string | undefined | null): Promise<void> {
    const [rows, { fields }] = [await this.rows(), this];
    const puts = rows.flatMap((row, down) =>
      fields.flatMap((field, across): Put[] => {
        const text = textAt(down, across);
        return text === null ? [] : [{ row, field, text }];
      }),
    );
    this.sheet.put(puts);
  }

  /** Repeats its rows up or down as far as a row. Returns all that is then filled. */
  async fillTo(row: number): Promise<Area> {
    const { sheet, top, bottom, left, right, height, fields } = this;
    const whole = new Area(
      sheet,
      { row: Math.min(top, row), column: left },
      { row: Math.max(bottom, row), column: right },
    );
    await whole.write((down, across) => {
      const from = top + ((((whole.top + down - top) % height) + height) % height);
      return from === whole.top + down ? null : sheet.cell(from, fields[across]).text;
    });
    return whole;
  }

  /** Copies its first row to the others. An area of one row takes the row above. */
  async fillDown(): Promise<void> {
    const row = this.height > 1 ? this.top : this.top - 1;
    const first = new Area(this.sheet, { row, column: this.left }, { row, column: this.right });
    if (row >= 0) await first.fillTo(this.bottom);
  }

  /** What is pasted is repeated to fill the area, if it goes into that evenly. Nothing is cut off to make it fit. */
  async paste(text: string): Promise<Area> {
    const { sheet, top, left } = this;
    const pasted = readCells(text);
    const isHeading = (cell: string, i: number): boolean => {
      const { name, heading } = sheet.form.fields.at(left + i) ?? {};
      return [name, heading].some((each) => each?.toLowerCase() === cell.trim().toLowerCase());
    };
    const cells = pasted.length > 1 && pasted[0].every(isHeading) ? pasted.slice(1) : pasted;
    const [tall, wide] = [cells.length, cells.reduce((most, { length }) => Math.max(most, length), 0)];
    const span = (own: number, given: number): number => (own % given ? given : own);
    const corner = { row: top + span(this.height, tall) - 1, column: left + span(this.fields.length, wide) - 1 };
    const refuse = (given: string, room: number): never => {
      throw new Error(`Nothing was pasted: there are ${given}, and from here there is room for ${grouped(room)}.`);
    };
    if (corner.column >= sheet.form.fields.length) refuse(counted(wide, 'column'), sheet.form.fields.length - left);
    if (!sheet.isAdd && corner.row >= sheet.count) refuse(counted(tall, 'row'), sheet.count - top);
    const area = new Area(sheet, { row: top, column: left }, corner);
    await area.write((down, across) => cells[down % tall].at(across % wide) ?? null);
    return area;
  }

  /** What a user should know after writing to it. */
  get passedOver(): string | undefined {
    const names = this.fields.filter((field) => !this.sheet.takes(field)).map(({ heading }) => heading);
    return names.length ? `Display only, and left alone: ${names.join(', ')}.` : undefined;
  }
}
