import { type TableColumn } from '../engine/result.ts';

export interface LetterResult {
  /** The placeholders that have a mask of their own. */
  readonly masked: readonly Omit<TableColumn, 'name'>[];
}
