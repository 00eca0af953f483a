// The state that a change leads to. Nothing here commits.
import {
  type Applied,
  type ChangeSet,
  doubles,
  fault,
  formatName,
  kindOf,
  sequence,
  type StoredField,
  take,
  type Vector,
} from '../../core/index.ts';
import { decodeBlocks, encodeBlock } from './block.ts';
import { type Segment, type State } from './head.ts';
import { storedFields } from './layout.ts';
import { locate, type Touched } from './locate.ts';
import { checkShape, checkValues, converted, emptyVector, Problems } from './problems.ts';
import { rewritten, tidied, withRecords, type Work } from './segments.ts';
import { checkUnique } from './unique.ts';

/** A change with the layout that its values were made for, which the file may since have lost. */
export interface StatedChange extends ChangeSet {
  readonly layout?: readonly StoredField[];
}

export interface Changed {
  readonly state: State;
  readonly added?: number;
  readonly updated?: number;
  readonly deleted?: number;
}

/** `vectors` has one for each field, in its format. */
export async function added(work: Work, state: State, vectors: readonly Vector[]): Promise<Changed | Applied> {
  const [problems, { length }] = [new Problems(), vectors[0].values];
  for (const [column, field] of storedFields(state.fields).entries()) {
    checkValues(field, vectors[column], problems);
    if (field.unique) await checkUnique(work.blocks, state, { column, vector: vectors[column] }, problems);
  }
  return problems.count ? problems.outcome : { state: await withRecords(work, state, vectors, length), added: length };
}

async function updated(
  { blocks, stamp }: Work,
  state: State,
  touched: Touched,
  values: ReadonlyMap<number, Vector>,
  problems: Problems,
): Promise<Changed | Applied> {
  const edits = new Map(
    [...touched.keys()].map((each) => [each, { columns: [...each.columns], rows: new Set<number>() }]),
  );
  for (const [column, vector] of values) {
    const { unique } = state.fields[column];
    const [changedPlaces, vacated] = [[] as number[], new Map<Segment, Set<number>>()];
    const olds = await blocks.bytes([...touched.keys()].map(({ columns }) => columns[column]));
    for (const [i, [segment, edit]] of [...edits].entries()) {
      const { rows, places } = touched.get(segment) ?? { rows: [], places: [] };
      // In one vector, old and new texts share a dictionary, so their codes can be compared.
      const both = decodeBlocks([olds[i], encodeBlock(take(vector, Int32Array.from(places)))]);
      const [picks, changed] = [sequence(segment.count), new Set<number>()];
      rows.forEach((row, n) => {
        if (Object.is(both.values[row], both.values[segment.count + n])) return;
        picks[row] = segment.count + n;
        changed.add(row);
        edit.rows.add(row);
        changedPlaces.push(places[n]);
      });
      if (changed.size) edit.columns[column] = blocks.write(take(both, picks), unique);
      if (unique) vacated.set(segment, changed);
    }
    if (unique)
      await checkUnique(
        blocks,
        state,
        { column, vector, places: Int32Array.from(changedPlaces).sort(), vacated },
        problems,
      );
  }
  if (problems.count) return problems.outcome;
  const segments = [];
  let count = 0;
  for (const segment of state.segments) {
    const edit = edits.get(segment);
    if (!edit?.rows.size) {
      segments.push(segment);
      continue;
    }
    const stamps = await blocks.numbers([segment.stamps]);
    for (const row of edit.rows) stamps[row] = stamp;
    segments.push({ ...segment, columns: edit.columns, stamps: blocks.write(doubles(stamps)) });
    count += edit.rows.size;
  }
  return { state: { ...state, segments }, updated: count };
}

async function withoutRecords(work: Work, state: State, touched: Touched): Promise<State> {
  const segments = [];
  for (const segment of state.segments) {
    const gone = new Set(touched.get(segment)?.rows);
    if (!gone.size) segments.push(segment);
    else if (gone.size < segment.count) {
      const kept = sequence(segment.count).filter((row) => !gone.has(row));
      segments.push(await rewritten(work.blocks, { ...state, segments: [segment] }, kept));
    }
  }
  return tidied(work, { ...state, segments });
}

/** The change's values by column, in the formats that the file has now. */
function valuesOf(layout: readonly StoredField[], change: StatedChange, problems: Problems): Map<number, Vector> {
  const values = new Map<number, Vector>();
  for (const [name, vector] of change.values) {
    const column = layout.findIndex((field) => field.name === name);
    const [field, stated] = [layout[column], change.layout?.find((each) => each.name === name)];
    if (column < 0 && !stated) throw fault('unknown-field', `The user file has no field ${name}.`);
    if (column < 0 || (stated && kindOf(stated.format) !== kindOf(field.format))) {
      const now = column < 0 ? 'is gone' : `is now ${formatName(field.format)}`;
      throw fault('layout-changed', `The user file's field ${name} ${now}. Open the transaction again.`);
    }
    checkShape(field, vector, change.length);
    if (stated && formatName(stated.format) !== formatName(field.format))
      checkValues({ ...stated, required: false }, vector, problems);
    values.set(column, stated && !problems.count ? converted(vector, stated.format, field, problems) : vector);
  }
  return values;
}

export async function changed(work: Work, state: State, change: StatedChange): Promise<Changed | Applied> {
  const { kind, length, marks } = change;
  const [layout, problems] = [storedFields(state.fields), new Problems()];
  const values = kind === 'delete' ? new Map<number, Vector>() : valuesOf(layout, change, problems);
  if (problems.count) return problems.outcome;
  if (kind === 'add')
    return added(
      work,
      state,
      layout.map(({ format }, i) => values.get(i) ?? emptyVector(format, length)),
    );
  if (marks?.ids.length !== length || marks.stamps.length !== length)
    throw fault('bad-change', `To ${kind} records, a change needs the id and the stamp of each.`);
  for (const [column, vector] of values) checkValues(layout[column], vector, problems);
  if (problems.count) return problems.outcome;
  const touched = await locate(work.blocks, state, marks);
  if ('outcome' in touched) return touched;
  if (kind === 'update') return updated(work, state, touched, values, problems);
  return { state: await withoutRecords(work, state, touched), deleted: length };
}
