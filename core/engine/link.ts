import { listed } from '../columns/placed.ts';
import { type Rows, sequence, takeIntegers } from '../columns/vector.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { type Join } from '../planning/plan.ts';
import { type Frame } from './frame.ts';
import { type Chains, indexedMatches } from './join-index.ts';
import { type JoinKeys, joinKeys } from './join-keys.ts';
import { rowsOf, withOneRow } from './lookup.ts';
import { orderOf } from './ranks.ts';

/** How many records the join would make, found without making them. */
function countMatches({ left, right }: JoinKeys, unmatched: number): number {
  const counts = new Map<number, number>();
  for (const key of right) if (key === key) counts.set(key, (counts.get(key) ?? 0) + 1);
  let total = 0;
  for (let i = 0; i < left.length; i++) total += counts.get(left[i]) ?? unmatched;
  return total;
}

/** A record's position and its match's row, for each record that a join makes. */
type Pairs = readonly [positions: Rows, rows: Rows];

function chainedPairs(firsts: Rows, { next, counts }: Chains, join: Join, check: (total: number) => void): Pairs {
  const unmatched = join.required ? 0 : 1;
  let total = 0;
  for (let i = 0; i < firsts.length; i++) total += firsts[i] < 0 ? unmatched : counts[firsts[i]];
  check(total);
  const [positions, rows] = [new Int32Array(total), new Int32Array(total)];
  for (let i = 0, at = 0; i < firsts.length; i++) {
    let row = firsts[i];
    if (row < 0 && !unmatched) continue;
    do {
      positions[at] = i;
      rows[at++] = row;
    } while (row >= 0 && (row = next[row]) >= 0);
  }
  return [positions, rows];
}

async function arqueroPairs(frame: Frame, join: Join, check: (total: number) => void): Promise<Pairs> {
  const keys = joinKeys(frame, join);
  check(countMatches(keys, join.required ? 0 : 1));
  const { table } = await import('arquero');
  const pairs = table({ key: keys.left, position: sequence(frame.length) }).join(
    table({ key: keys.right, row: sequence(join.file.length) }),
    'key',
    [['position'], ['row']],
    { left: !join.required },
  );
  const [positions, rows] = ['position', 'row'].map((name) => rowsOf(pairs.column(name) as number[]));
  // Arquero follows the larger table, and puts unmatched records last.
  const order = orderOf([{ values: new Uint32Array(positions), size: frame.length }], positions.length);
  return [takeIntegers(positions, order, -1), takeIntegers(rows, order, -1)];
}

/** Pairs each record with every match, in the order of both files. A link and a 1:n lookup both do this. */
export async function link(frame: Frame, join: Join, maxRecords: number): Promise<Frame> {
  const check = (total: number): void => {
    if (total <= Math.max(maxRecords, frame.length, join.file.length)) return;
    const message = `Joining ${join.file.name} would make ${grouped(total)} records, more than the limit of ${grouped(maxRecords)}. Check that ${join.from.name} and ${join.to.name} are the keys you mean.`;
    throw fault('limit', message, { path: join.path });
  };
  const matches = indexedMatches(frame, join);
  if (matches && !matches.chains) return withOneRow(frame, join, matches.rows);
  const [positions, rows] = matches?.chains
    ? chainedPairs(listed(matches.rows), matches.chains, join, check)
    : await arqueroPairs(frame, join, check);
  return frame.take(positions).joined(join.file, rows);
}
