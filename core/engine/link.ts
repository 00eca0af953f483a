import { type Rows, sequence, takeIntegers } from '../columns/vector.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { type Join } from '../planning/plan.ts';
import { type Frame } from './frame.ts';
import { type JoinKeys, joinKeys } from './join-keys.ts';
import { orderOf } from './ranks.ts';

/** How many records the join would make, found without making them. */
function countMatches({ left, right }: JoinKeys, unmatched: number): number {
  const counts = new Map<number, number>();
  for (const key of right) if (key === key) counts.set(key, (counts.get(key) ?? 0) + 1);
  let total = 0;
  for (let i = 0; i < left.length; i++) total += counts.get(left[i]) ?? unmatched;
  return total;
}

/** Arquero's column of row numbers, where a missing one means no match. */
export function rowsOf(column: ArrayLike<number | undefined | null>): Rows {
  const rows = new Int32Array(column.length);
  for (let i = 0; i < rows.length; i++) rows[i] = column[i] ?? -1;
  return rows;
}

/** Pairs each record with every match, in the order of both files. A link and a 1:n lookup both do this. */
export async function link(frame: Frame, join: Join, maxRecords: number): Promise<Frame> {
  const keys = joinKeys(frame, join);
  const total = countMatches(keys, join.required ? 0 : 1);
  if (total > Math.max(maxRecords, frame.length, join.file.length)) {
    const message = `Joining ${join.file.name} would make ${grouped(total)} records, more than the limit of ${grouped(maxRecords)}. Check that ${join.from.name} and ${join.to.name} are the keys you mean.`;
    throw fault('limit', message, { path: join.path });
  }
  const { table } = await import('arquero');
  const pairs = table({ key: keys.left, position: sequence(frame.length) }).join(
    table({ key: keys.right, row: sequence(join.file.length) }),
    'key',
    [['position'], ['row']],
    { left: !join.required },
  );
  let [positions, rows] = ['position', 'row'].map((name) => rowsOf(pairs.column(name) as number[]));
  // Arquero follows the larger table, and puts unmatched records last.
  if (positions.some((position, i) => position < positions[i - 1])) {
    const order = orderOf([{ values: new Uint32Array(positions), size: frame.length }], positions.length);
    [positions, rows] = [takeIntegers(positions, order, -1), takeIntegers(rows, order, -1)];
  }
  return frame.take(positions).joined(join.file, rows);
}
