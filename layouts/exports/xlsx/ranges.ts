import { countBelow } from './table.ts';
import { columnName, escaped } from './xml.ts';

/** Excel's limits on a formula, with room for the function around the references. */
const [MAX_REFERENCES, MAX_LENGTH] = [254, 8000];

/** How the rows of a table, counted from 0, are shared out among sheets. */
export interface Paging {
  readonly names: readonly string[];
  readonly headerRows: number;
  /** The rows under each sheet's header. */
  readonly room: number;
}

/** Spells the cells that a total covers. */
export class Ranges {
  private readonly paging: Paging;
  /** By column, the rows of totals that are plain values. SUBTOTAL passes only over its own kind, and would count these. */
  private readonly plainRows: number[][];

  constructor(paging: Paging, columns: number) {
    this.paging = paging;
    this.plainRows = Array.from({ length: columns }, () => []);
  }

  /** Call it in the order of the rows. */
  leaveOut(column: number, row: number): void {
    this.plainRows[column].push(row);
  }

  /** The references to rows `from` up to `to`, for a formula in the row `at`. Undefined if they are too many, or none. */
  of(first: number, last: number, from: number, to: number, at: number): string | undefined {
    const { names, headerRows, room } = this.paging;
    const gaps = new Set([to]);
    for (const rows of this.plainRows.slice(first, last + 1)) {
      const [start, end] = [countBelow(rows, from), countBelow(rows, to)];
      // A group has at most ten rows of totals, so this many cannot lie in few enough runs.
      if (end - start > 10 * MAX_REFERENCES) return undefined;
      for (let i = start; i < end; i++) gaps.add(rows[i]);
    }
    const references: string[] = [];
    let row = from;
    for (const gap of [...gaps].sort((a, b) => a - b)) {
      while (row < gap) {
        const sheet = Math.floor(row / room);
        const [end, offset] = [Math.min(gap, (sheet + 1) * room), headerRows + 1 - sheet * room];
        const prefix = sheet === Math.floor(at / room) ? '' : `${quotedSheet(names[sheet])}!`;
        references.push(`${prefix}${columnName(first)}${row + offset}:${columnName(last)}${end - 1 + offset}`);
        row = end;
      }
      row = gap + 1;
    }
    const text = references.join();
    return text && references.length <= MAX_REFERENCES && text.length <= MAX_LENGTH ? text : undefined;
  }
}

/** A sheet's name as a reference has it, in XML. */
export function quotedSheet(name: string): string {
  return `'${escaped(name).replaceAll("'", "''")}'`;
}
