import { quoted, type Rows, take, valueAt, valueText, type Vector } from '../../core/index.ts';
import { type Blocks } from './blocks.ts';
import { type Segment, type State } from './head.ts';
import { type Key, keysOf, overlap, rangeOfKeys } from './keys.ts';
import { storedFields } from './layout.ts';
import { misfits, type Problems } from './problems.ts';

export interface NewKeys {
  readonly column: number;
  readonly vector: Vector;
  /** In an update, the places in `vector` of the values that change, and the rows that give their old ones up. */
  readonly places?: Rows;
  readonly vacated?: ReadonlyMap<Segment, ReadonlySet<number>>;
}

/** Only the blocks whose range of keys meets that of the new ones are fetched. */
export async function checkUnique(blocks: Blocks, state: State, given: NewKeys, problems: Problems): Promise<void> {
  const { column, places, vacated } = given;
  const [{ name, format }] = storedFields([state.fields[column]]);
  const vector = places ? take(given.vector, places) : given.vector;
  const misfit = misfits(vector, format);
  const shown = (row: number): string =>
    misfit(row) ? 'this value' : quoted(valueText(valueAt(vector, row, format), format));
  const refuse = (row: number, why: string): void =>
    problems.add(places?.[row] ?? row, name, 'repeated-key', () => `${name} must be unique, and ${shown(row)} ${why}.`);
  const [rows, keyAt] = [new Map<Key | null, number>(), keysOf(vector)];
  for (let row = 0; row < vector.values.length; row++) {
    const key = keyAt(row);
    if (rows.has(key)) refuse(row, 'is given more than once');
    else if (key !== null) rows.set(key, row);
  }
  const range = state.segments.length ? rangeOfKeys(vector) : undefined;
  const near = state.segments.filter(({ columns }) => overlap(columns[column][2], range));
  await blocks.bytes(near.map(({ columns }) => columns[column]));
  for (const segment of near) {
    const [storedAt, free] = [keysOf(await blocks.read([segment.columns[column]])), vacated?.get(segment)];
    for (let i = 0; i < segment.count; i++) {
      const row = rows.get(storedAt(i));
      if (row !== undefined && !free?.has(i)) refuse(row, 'is in the file already');
    }
  }
}
