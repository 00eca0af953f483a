import { type DateOrder } from '../../core/index.ts';

/** How a file writes its numbers and dates. */
export interface Spelling {
  readonly decimal?: '.' | ',';
  readonly dates?: DateOrder;
  /** `decimal` is not given, and there are signs that a point groups thousands. */
  readonly pointInDoubt?: boolean;
}

const EMPTY_MARKS = new Set(['NULL', 'NA', 'N/A', '#N/A', '-', '']);
export const LONGEST_EMPTY_MARK = 4;

/** Among numbers or dates, these mean that there is no value. */
export function isEmptyMark(trimmed: string): boolean {
  return trimmed.length <= LONGEST_EMPTY_MARK && EMPTY_MARKS.has(trimmed.toUpperCase());
}

export function mayGroupThousands(trimmed: string): boolean {
  return /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(trimmed);
}

/** A number as we would write it. With decimal commas, a point can only group thousands. */
export function plainNumber(trimmed: string, { decimal }: Spelling): string {
  if (decimal !== ',') return trimmed;
  return trimmed.replaceAll('.', mayGroupThousands(trimmed) ? '' : '?').replace(',', '.');
}
