import { DictionaryBuilder, grouped, type Query, withoutTrailingBlanks } from '../../core/index.ts';
import { type Cell, type Database, queryFault, type ResultColumn } from './driver.ts';

export const MAX_RECORDS = 10_000_000;
export const MAX_VALUES = 250_000_000;
/** Of the distinct values of all columns together. */
export const MAX_CHARACTERS = 400_000_000;

const NOT_FINITE = /^(NaN|-?Infinity)$/i;

class Integers {
  length = 0;
  private values = new Int32Array(256);

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[this.length++] = value;
  }

  get all(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

/** A column's values as they arrive: each distinct one once as text, and a code for each. */
export class FetchedColumn {
  readonly column: ResultColumn;
  readonly builder = new DictionaryBuilder();
  readonly codes = new Integers();
  /** For a list, where each record's items end, after a leading 0. */
  readonly offsets = new Integers();
  /** Which storage classes were met, where a column can hold any. */
  readonly met = { number: false, text: false };
  /** The positions of the values that are NaN or infinite, and so read as empty. */
  readonly notFinite = new Integers();
  characters = 0;
  private distinct = 0;
  private readonly isTyped: boolean;

  constructor(column: ResultColumn) {
    const { holds } = (this.column = column);
    this.isTyped = typeof holds === 'string' ? holds === 'numbers' : holds.type !== 'A';
    this.offsets.push(0);
  }

  /** Lets a value count for the column's format. Gives its code, or -1 if it is not finite. */
  note(cell: Cell): number {
    if (cell === null) return 0;
    const isText = typeof cell === 'string';
    const text = isText ? withoutTrailingBlanks(cell) : String(cell);
    if ((this.isTyped || !isText) && NOT_FINITE.test(text)) return -1;
    if (text) this.met[isText ? 'text' : 'number'] = true;
    const code = this.builder.code(text);
    if (code > this.distinct) [this.distinct, this.characters] = [code, this.characters + text.length];
    return code;
  }

  add(cell: Cell): void {
    if (!this.column.list) return this.addItem(cell);
    for (const item of (cell ?? []) as readonly Cell[]) this.addItem(item);
    this.offsets.push(this.codes.length);
  }

  private addItem(cell: Cell): void {
    const code = this.note(cell);
    if (code < 0) this.notFinite.push(this.codes.length);
    this.codes.push(Math.max(0, code));
  }
}

export interface Fetched {
  readonly columns: readonly FetchedColumn[];
  readonly length: number;
  /** Each record's number in its table, if some were left out. */
  readonly numbers?: Int32Array;
}

/** Runs a query into columns. If `numbered` is given, it is the columns, and each row ends with its record's number. */
export async function fetchColumns(
  database: Database,
  query: Query,
  numbered?: readonly ResultColumn[],
): Promise<Fetched> {
  let [columns, length] = [[] as FetchedColumn[], 0];
  const numbers = new Integers();
  await database.run(query, {
    start: (found) => void (columns = (numbered ?? found).map((column) => new FetchedColumn(column))),
    add(row) {
      let [values, characters] = [0, 0];
      for (let i = 0; i < columns.length; i++) {
        columns[i].add(row[i]);
        values += columns[i].codes.length;
        characters += columns[i].characters;
      }
      if (numbered) numbers.push(Number(row[columns.length]));
      if (++length <= MAX_RECORDS && values <= MAX_VALUES && characters <= MAX_CHARACTERS) return;
      const limits = `${grouped(MAX_RECORDS)} records, ${grouped(MAX_VALUES)} values or ${grouped(MAX_CHARACTERS)} characters`;
      throw queryFault(
        'limit',
        `The database gave more than the limit of ${limits}. Select fewer, or total them in sql.`,
      );
    },
  });
  return { columns, length, numbers: numbered && numbers.all };
}
