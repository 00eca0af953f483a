import { doubles, type Rows, take, type Vector, vectorOf } from '../../core/index.ts';
import { type Blocks } from './blocks.ts';
import { refsOf, type Segment, type State } from './head.ts';
import { storedFields } from './layout.ts';

export const SEGMENT_RECORDS = 16_384;

/** What a change to a file's records works with. */
export interface Work {
  readonly blocks: Blocks;
  /** The most records in a segment. */
  readonly size: number;
  readonly nextId: number;
  /** For the records that it adds or changes. */
  readonly stamp: number;
}

export async function readColumn(blocks: Blocks, { fields, segments }: State, column: number): Promise<Vector> {
  if (!segments.length) return vectorOf([], storedFields([fields[column]])[0].format);
  return blocks.read(segments.map(({ columns }) => columns[column]));
}

/** One segment with the records of several, or with some rows of them. */
export async function rewritten(blocks: Blocks, { fields, segments }: State, rows?: Rows): Promise<Segment> {
  await blocks.bytes(refsOf(segments));
  const kept = async (part: (segment: Segment) => Segment['ids']): Promise<Vector> => {
    const vector = await blocks.read(segments.map(part));
    return rows ? take(vector, rows) : vector;
  };
  const ids = await kept((segment) => segment.ids);
  const columns = [];
  for (const [i, { unique }] of fields.entries())
    columns.push(blocks.write(await kept((segment) => segment.columns[i]), unique));
  const stamps = blocks.write(await kept((segment) => segment.stamps));
  return { count: ids.values.length, firstId: Number(ids.values[0]), ids: blocks.write(ids), stamps, columns };
}

/**
 * Joins neighbours that fit in one segment, unless the first is more than twice the second. Single adds therefore
 * leave a few segments at the end that halve in size, and each add rewrites only a few records on average.
 */
export async function tidied({ blocks, size }: Work, state: State): Promise<State> {
  const runs: { count: number; segments: Segment[] }[] = [];
  for (const segment of state.segments) {
    let run = { count: segment.count, segments: [segment] };
    for (let last = runs.at(-1); last && last.count + run.count <= size && last.count <= 2 * run.count;) {
      run = { count: last.count + run.count, segments: [...last.segments, ...run.segments] };
      runs.pop();
      last = runs.at(-1);
    }
    runs.push(run);
  }
  const segments = [];
  for (const run of runs)
    segments.push(
      run.segments.length > 1 ? await rewritten(blocks, { ...state, segments: run.segments }) : run.segments[0],
    );
  return { ...state, segments };
}

/** `vectors` has one for each field. */
export function withRecords(work: Work, state: State, vectors: readonly Vector[], length: number): Promise<State> {
  const { blocks, size, nextId, stamp } = work;
  const segments = [...state.segments];
  for (let from = 0; from < length; from += size) {
    const count = Math.min(size, length - from);
    segments.push({
      count,
      firstId: nextId + from,
      ids: blocks.write(doubles(new Float64Array(count).map((_, i) => nextId + from + i))),
      stamps: blocks.write(doubles(new Float64Array(count).fill(stamp))),
      columns: vectors.map((vector, i) => blocks.writeSlice(vector, from, from + count, state.fields[i].unique)),
    });
  }
  return tidied(work, { ...state, segments });
}
