import { sequence } from '../columns/vector.ts';
import { type Join } from '../planning/plan.ts';
import { type Frame } from './frame.ts';
import { joinKeys } from './join-keys.ts';
import { rowsOf } from './link.ts';

/** Gives each record its first match. */
export async function lookup(frame: Frame, join: Join): Promise<Frame> {
  const { left, right } = joinKeys(frame, join);
  const { table } = await import('arquero');
  // Arquero keeps the last of equal keys, so it gets the file backwards.
  const file = table({ key: right.toReversed(), row: sequence(right.length).reverse() });
  const rows = rowsOf(table({ key: left }).lookup(file, 'key', 'row').column('row') as number[]);
  const joined = frame.joined(join.file, rows);
  return join.required && rows.includes(-1) ? joined.take(sequence(rows.length).filter((i) => rows[i] >= 0)) : joined;
}
