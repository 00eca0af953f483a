import { type Values } from '../columns/occurrences.ts';
import { listed, type Placed } from '../columns/placed.ts';
import { type Rows, take, takeIntegers, type Vector } from '../columns/vector.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { type Options } from '../document/schema.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type Level, type PlannedField, type SortKey } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';
import { breakKey } from './break-keys.ts';
import { type Frame } from './frame.ts';
import { identities, onceEach } from './outer-loop.ts';
import { type BreakLevel, type FunctionValues, type Result, type ResultField } from './result.ts';
import { fromSubtotals } from './summary/subtotals.ts';
import { type Records } from './summary/summarise.ts';
import { applyFunction, countsOf } from './system-functions.ts';

/** Marks each record whose value differs from the one before. */
function markChanges(vector: Vector, changes: Uint8Array): void {
  if (vector.kind === 'text') {
    const { values } = vector;
    for (let i = 1; i < values.length; i++) if (values[i] !== values[i - 1]) changes[i] = 1;
  } else {
    const { values } = vector;
    for (let i = 1; i < values.length; i++) if (!Object.is(values[i], values[i - 1])) changes[i] = 1;
  }
}

/** The same for a key that is sorted between the marks so far. It leaps over the records of a long group. */
function markSortedChanges(placed: Placed, changes: Uint8Array): void {
  const [{ values }, rows] = [placed, listed(placed.rows)];
  const valueAt = (i: number): number => values[rows ? rows[i] : i];
  const starts = startsOf(changes);
  for (let group = 1; group < starts.length; group++) {
    const end = starts[group];
    for (let last = starts[group - 1]; last < end; last++) {
      const value = valueAt(last);
      changes[last] = 1;
      let leap = 1;
      for (; last + leap < end && valueAt(last + leap) === value; leap *= 2) last += leap;
      for (leap >>= 1; leap; leap >>= 1) if (last + leap < end && valueAt(last + leap) === value) last += leap;
    }
  }
}

/** Marks where a key changes, and gives its values in the records at some positions. */
function marked(frame: Frame, key: SortKey, isSorted: boolean, changes: Uint8Array): (positions: Rows) => Values {
  const placed = isSorted && key.breakOn === undefined ? frame.inPlace(key.slot) : undefined;
  // A key that is nearly unique has no long groups.
  if (placed && !placed.valid && !placed.hasGaps && 2 * (placed.most - placed.least) < Math.max(frame.length, 4096)) {
    markSortedChanges(placed, changes);
    return (positions) => frame.take(positions).values(key.slot);
  }
  const { format, vector } = breakKey(key, frame.vector(key.slot));
  markChanges(vector, changes);
  return (positions) => ({ format, vector: take(vector, positions) });
}

function startsOf(changes: Uint8Array): Rows {
  const starts: number[] = [];
  for (let at = changes.indexOf(1); at >= 0; at = changes.indexOf(1, at + 1)) starts.push(at);
  starts.push(changes.length);
  return new Int32Array(starts);
}

/** Finds the groups of sorted records, or of their cells, and works out the system functions of each. */
export function findBreaks(
  { frame, cells }: Records,
  keys: readonly SortKey[],
  fields: ReadonlyMap<PlannedField, ResultField>,
  collation: Collation,
  { outerLoop, legacy }: Options = {},
): Pick<Result, 'levels' | 'grand'> {
  const repeats = new Map(
    [...fields.keys()].map((each) => [
      each,
      outerLoop && each.functions.size ? identities(frame, each.slot) : undefined,
    ]),
  );
  const units = cells?.lasts ?? frame;
  const ofCells = (
    { slot }: PlannedField,
    { format }: ResultField,
    name: SystemFunction,
    starts: Rows,
  ): Values | undefined => {
    if (!cells) return undefined;
    if (name === 'OLD') return applyFunction(name, { format, vector: units.vector(slot) }, starts, collation);
    if (name === 'CNT') return countsOf(takeIntegers(cells.starts, starts, 0));
    return fromSubtotals(name, (subtotal) => cells.subtotals(slot, subtotal), { format, starts, collation, legacy });
  };
  const functionsAt = (level: Level, starts: Rows, unitStarts: Rows): FunctionValues[] =>
    [...fields].flatMap(([planned, field]) =>
      (planned.functions.get(level) ?? []).map((name) => {
        const identity = name === 'OLD' ? undefined : repeats.get(planned);
        const over = (all: Values): Values => {
          const own = identity ? onceEach(all, starts, identity, name === 'TOT') : { values: all, starts };
          return applyFunction(name, own.values, own.starts, collation, legacy);
        };
        const values = ofCells(planned, field, name, unitStarts) ?? over(field.values());
        const overflows = (): boolean =>
          (values.vector.values as Float64Array).some((value) => !Number.isFinite(value));
        if (field.format.type === 'F' && (name === 'SUM' || name === 'TOT') && overflows()) {
          throw fault('out-of-range', `The ${name} of ${field.name} is too large for a float.`, { path: field.path });
        }
        return { ...values, field, name, over };
      }),
    );

  const levelOf = (level: Level, unitStarts: Rows): BreakLevel => {
    const starts = cells ? takeIntegers(cells.starts, unitStarts, 0) : unitStarts;
    return { level, starts, functions: functionsAt(level, starts, unitStarts) };
  };

  const changes = new Uint8Array(units.length).fill(1, 0, 1);
  const levels: BreakLevel[] = [];
  for (const key of keys.slice(0, keys.findLastIndex(({ control }) => control) + 1)) {
    const valuesAt = marked(units, key, units.sortedBy === keys, changes);
    const field = [...fields].find(([planned]) => planned.sort === key)?.[1];
    if (!key.control || !field) continue;
    const { level, breakOn } = key;
    const starts = startsOf(changes);
    const { format, vector } = valuesAt(starts.subarray(0, -1));
    const control = { field, breakOn, format: breakOn === undefined ? field.format : format, vector };
    levels.push({ ...levelOf(level, starts), control });
  }
  const grand = levelOf('grand', Int32Array.of(0, units.length));
  return { levels, grand: grand.functions.length ? grand : undefined };
}
