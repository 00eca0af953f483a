import { type Rows, take, valueAt, valueText, type Vector } from '../../core/index.ts';
import { type Blocks } from './blocks.ts';
import { type State } from './head.ts';
import { identifying, storedFields } from './layout.ts';
import { type LoggedRecords } from './log.ts';
import { readColumn } from './segments.ts';

/** Without the segments whose records the other has too. */
function apart(state: State, other: State): State {
  const shared = new Set(other.segments.map(({ stamps }) => stamps[0]));
  return { ...state, segments: state.segments.filter(({ stamps }) => !shared.has(stamps[0])) };
}

/** The records that one add, update or delete, or the undoing of one, touched. */
export async function difference(blocks: Blocks, from: State, to: State): Promise<LoggedRecords> {
  const states = [apart(from, to), apart(to, from)];
  const [ids, stamps] = await Promise.all(
    (['ids', 'stamps'] as const).map((part) =>
      Promise.all(states.map(({ segments }) => blocks.numbers(segments.map((segment) => segment[part])))),
    ),
  );
  const found: number[][] = [[], []];
  for (let [old, now] = [0, 0]; old < ids[0].length || now < ids[1].length;) {
    const order = (ids[0][old] ?? Infinity) - (ids[1][now] ?? Infinity);
    const differs = order !== 0 || stamps[0][old] !== stamps[1][now];
    if (order <= 0 && differs) found[0].push(old);
    if (order >= 0 && differs) found[1].push(now);
    if (order <= 0) old++;
    if (order >= 0) now++;
  }
  const rows: Rows[] = found.map((each) => Int32Array.from(each));
  const valuesOf = async (side: number): Promise<Map<string, Vector> | undefined> => {
    if (!rows[side].length) return undefined;
    const values = new Map<string, Vector>();
    for (const [column, { name }] of states[side].fields.entries())
      values.set(name, take(await readColumn(blocks, states[side], column), rows[side]));
    return values;
  };
  const [before, after] = [await valuesOf(0), await valuesOf(1)];
  const side = before ? 0 : 1;
  const layout = storedFields(states[side].fields);
  const key = layout.find(({ name }) => name === identifying(layout)?.[0]);
  const keys = key && (before ?? after)?.get(key.name);
  const records = found[side].map(
    (row, i) => (keys && valueText(valueAt(keys, i, key.format), key.format)) || `#${ids[side][row]}`,
  );
  return { layout, records, before, after };
}
