import { listed, type Matches } from '../columns/placed.ts';
import { type Rows, sequence, takeIntegers } from '../columns/vector.ts';
import { type Join } from '../planning/plan.ts';
import { type Frame } from './frame.ts';
import { indexedMatches } from './join-index.ts';
import { joinKeys } from './join-keys.ts';

/** Arquero's column of row numbers, where a missing one means no match. */
export function rowsOf(column: ArrayLike<number | undefined | null>): Rows {
  const rows = new Int32Array(column.length);
  for (let i = 0; i < rows.length; i++) rows[i] = column[i] ?? -1;
  return rows;
}

async function arqueroRows(frame: Frame, join: Join): Promise<Rows> {
  const { left, right } = joinKeys(frame, join);
  const { table } = await import('arquero');
  // Arquero keeps the last of equal keys, so it gets the file backwards.
  const file = table({ key: right.toReversed(), row: sequence(right.length).reverse() });
  return rowsOf(table({ key: left }).lookup(file, 'key', 'row').column('row') as number[]);
}

/** Joins each record with one row, or drops it if that is required and it has none. */
export function withOneRow(frame: Frame, { file, required }: Join, matches: Rows | Matches): Frame {
  if (!required) return frame.joined(file, matches);
  const rows = listed(matches);
  if (!rows.includes(-1)) return frame.joined(file, rows);
  const all = new Int32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    all[count] = i;
    // Counting by the sign takes no branch, which matches at random would defeat.
    count += ~rows[i] >>> 31;
  }
  const positions = all.subarray(0, count);
  return frame.take(positions).joined(file, takeIntegers(rows, positions, -1));
}

/** Gives each record its first match. */
export async function lookup(frame: Frame, join: Join): Promise<Frame> {
  return withOneRow(frame, join, indexedMatches(frame, join)?.rows ?? (await arqueroRows(frame, join)));
}
