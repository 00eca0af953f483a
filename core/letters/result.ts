import { type BreakLevel, type ResultField, type TableColumn } from '../engine/result.ts';
import { type LetterPart } from './schema.ts';
import { type Block } from './template.ts';

/** What fills a placeholder. */
export interface LetterValues extends Omit<TableColumn, 'name'> {
  /** Its line is left out where the value is empty or zero. */
  readonly optional: boolean;
}

export interface LetterResult extends Readonly<Record<LetterPart, readonly Block[]>> {
  /** Where each letter's records start, with the totals under its table. */
  readonly letters: BreakLevel;
  /** The control break, or the grand total, that has these totals. Letters per record have none. */
  readonly level?: BreakLevel['level'];
  /** For each placeholder, with one value a letter. */
  readonly values: readonly LetterValues[];
  /** Those that have a mask of their own. */
  readonly masked: readonly LetterValues[];
  /** The table's columns, and the control breaks within it. */
  readonly columns: readonly ResultField[];
  readonly levels: readonly BreakLevel[];
}
