import { type Values } from '../columns/occurrences.ts';
import { type Rows, take, type Vector } from '../columns/vector.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { type Options } from '../document/schema.ts';
import { type Level, type PlannedField, type SortKey } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';
import { breakKey } from './break-keys.ts';
import { type Frame } from './frame.ts';
import { identities, onceEach } from './outer-loop.ts';
import { type BreakLevel, type FunctionValues, type Result, type ResultField } from './result.ts';
import { applyFunction } from './system-functions.ts';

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

function startsOf(changes: Uint8Array): Rows {
  const starts: number[] = [];
  for (let at = changes.indexOf(1); at >= 0; at = changes.indexOf(1, at + 1)) starts.push(at);
  starts.push(changes.length);
  return new Int32Array(starts);
}

/** Finds the groups of sorted records, and works out the system functions of each. */
export function findBreaks(
  frame: Frame,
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
  const functionsAt = (level: Level, starts: Rows): FunctionValues[] =>
    [...fields].flatMap(([planned, field]) =>
      (planned.functions.get(level) ?? []).map((name) => {
        const identity = name === 'OLD' ? undefined : repeats.get(planned);
        const over = (all: Values): Values => {
          const own = identity ? onceEach(all, starts, identity, name === 'TOT') : { values: all, starts };
          return applyFunction(name, own.values, own.starts, collation, legacy);
        };
        const values = over(field.values());
        const overflows = (): boolean =>
          (values.vector.values as Float64Array).some((value) => !Number.isFinite(value));
        if (field.format.type === 'F' && (name === 'SUM' || name === 'TOT') && overflows()) {
          throw fault('out-of-range', `The ${name} of ${field.name} is too large for a float.`, { path: field.path });
        }
        return { ...values, field, name, over };
      }),
    );

  const changes = new Uint8Array(frame.length).fill(1, 0, 1);
  const levels: BreakLevel[] = [];
  for (const key of keys.slice(0, keys.findLastIndex(({ control }) => control) + 1)) {
    const { format, vector } = breakKey(key, frame.vector(key.slot));
    markChanges(vector, changes);
    const field = [...fields].find(([planned]) => planned.sort === key)?.[1];
    if (!key.control || !field) continue;
    const { level, breakOn } = key;
    const starts = startsOf(changes);
    const control = {
      field,
      breakOn,
      format: breakOn === undefined ? field.format : format,
      vector: take(vector, starts.subarray(0, -1)),
    };
    levels.push({ level, starts, control, functions: functionsAt(level, starts) });
  }
  const starts = Int32Array.of(0, frame.length);
  const functions = functionsAt('grand', starts);
  return { levels, grand: functions.length ? { level: 'grand', starts, functions } : undefined };
}
