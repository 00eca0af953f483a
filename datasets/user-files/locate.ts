// Finds the records that a change names, and those of them that are no longer as they were read.
import { type Applied, type Conflict, fault, type Marks, valueAt, valueText } from '../../core/index.ts';
import { type Blocks } from './blocks.ts';
import { refsOf, type Segment, type State } from './head.ts';
import { storedFields } from './layout.ts';
import { MOST_LISTED } from './problems.ts';

/** For each segment that is touched, its rows and their places in the change. */
export type Touched = Map<Segment, { readonly rows: number[]; readonly places: number[] }>;

interface Miss {
  readonly at: number;
  readonly found?: { readonly segment: Segment; readonly row: number; readonly stamp: string };
}

export function stampText(stamp: number): string {
  return stamp.toString(36);
}

/** The last place whose number is not above `wanted`, or -1. */
function placeOf(ascending: ArrayLike<number>, wanted: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= wanted) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

async function conflictsOf(blocks: Blocks, state: State, marks: Marks, misses: readonly Miss[]): Promise<Conflict[]> {
  const layout = storedFields(state.fields);
  const now = new Map<number, Conflict['now']>();
  for (const segment of new Set(misses.flatMap(({ found }) => found?.segment ?? []))) {
    await blocks.bytes(refsOf([segment]));
    const vectors = await Promise.all(segment.columns.map((ref) => blocks.read([ref])));
    for (const { at, found } of misses) {
      if (found?.segment !== segment) continue;
      const texts = layout.map(({ name, format }, i) => [
        name,
        valueText(valueAt(vectors[i], found.row, format), format),
      ]);
      now.set(at, { stamp: found.stamp, values: Object.fromEntries(texts) as Record<string, string> });
    }
  }
  return misses.map(({ at }) => ({ at, id: marks.ids[at], ...(now.has(at) && { now: now.get(at) }) }));
}

export async function locate(blocks: Blocks, state: State, marks: Marks): Promise<Touched | Applied> {
  const firstIds = state.segments.map(({ firstId }) => firstId);
  const ids = Float64Array.from(marks.ids, (id) => (/^[1-9]\d{0,14}$/.test(id) ? Number(id) : 0));
  const touched: Touched = new Map();
  const misses: Miss[] = [];
  ids.forEach((id, at) => {
    const segment = state.segments[placeOf(firstIds, id)] as Segment | undefined;
    if (!segment) misses.push({ at });
    else if (touched.has(segment)) touched.get(segment)?.places.push(at);
    else touched.set(segment, { rows: [], places: [at] });
  });
  await blocks.bytes([...touched.keys()].flatMap((segment) => [segment.ids, segment.stamps]));
  for (const [segment, { rows, places }] of touched) {
    const [own, stamps] = [await blocks.numbers([segment.ids]), await blocks.numbers([segment.stamps])];
    const seen = new Uint8Array(segment.count);
    for (const at of places) {
      const row = placeOf(own, ids[at]);
      rows.push(row);
      if (own[row] !== ids[at]) misses.push({ at });
      else if (seen[row]++) throw fault('bad-change', `The change names record ${marks.ids[at]} twice.`);
      else if (stampText(stamps[row]) !== marks.stamps[at])
        misses.push({ at, found: { segment, row, stamp: stampText(stamps[row]) } });
    }
  }
  if (!misses.length) return touched;
  const listed = misses.sort((a, b) => a.at - b.at).slice(0, MOST_LISTED);
  return { outcome: 'conflicts', count: misses.length, conflicts: await conflictsOf(blocks, state, marks, listed) };
}
