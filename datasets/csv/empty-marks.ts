import { holdsEmptyMark } from '../fields/spelling.ts';
import { type Scanner } from './scanner.ts';

/** Empties the values that a SIMD loop could not read, which are infinite. False unless all are such as `N/A`. */
export function withEmptyMarks(
  block: Float64Array,
  bytes: Uint8Array,
  { cells, width }: Scanner,
  column: number,
): boolean {
  for (let record = 0, cell = 2 * column; record < block.length; record++, cell += 2 * width) {
    if (block[record] !== Infinity) continue;
    if (!holdsEmptyMark(bytes, cells[cell], cells[cell + 1])) return false;
    block[record] = NaN;
  }
  return true;
}
