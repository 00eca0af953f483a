import { sequence, valueAt, type Vector, vectorOf } from '../columns/vector.ts';
import { type Path } from '../diagnostics/diagnostic.ts';
import { type Frame } from '../engine/frame.ts';
import { type Slot } from '../planning/plan.ts';
import { type Value } from '../values/value.ts';
import { callInBatches, type Calls, exitFault, type Parameter } from './batches.ts';
import { type ExitRun } from './host.ts';
import { type ExitPlace, isCalledOnce } from './places.ts';
import { received, storableFormat } from './values.ts';

export interface PlannedParameter {
  readonly slot: Slot;
  /** Why the exit cannot give it a value here. */
  readonly fixed?: string;
}

export interface PlannedExit {
  readonly name: string;
  readonly place: ExitPlace;
  readonly transaction: string;
  readonly parameters: readonly PlannedParameter[];
  readonly path: Path;
}

/** The values that a call without a record sees: at the end the last record's, and else the starting ones. */
function onlyValue(slot: Slot, place: ExitPlace, frame: Frame): Vector {
  const value =
    place === 'end' && frame.length
      ? valueAt(frame.take(Int32Array.of(frame.length - 1)).vector(slot), 0, slot.format)
      : frame.constants.get(slot);
  return vectorOf([value ?? null], slot.format);
}

export function verdictProblem(place: ExitPlace, verdict: 'reject' | 'stop'): string | undefined {
  if (place === 'end') return 'the report is complete by then';
  if (verdict === 'stop') return undefined;
  if (place === 'after-output') return 'the record is in the report by then';
  return isCalledOnce(place) ? "there is no record yet. 'stop' would read none" : undefined;
}

/** Calls an exit at its place, and gives the records that go on. */
export async function callExit(
  run: ExitRun,
  { name, place, transaction, parameters, path }: PlannedExit,
  frame: Frame,
  pause?: () => Promise<void>,
): Promise<Frame> {
  const once = isCalledOnce(place);
  const before = parameters.map(({ slot, fixed }): Parameter => {
    // As in the calculation, the first stage that gives a carried field a value is the one that carries it.
    const carried = !once && !fixed && slot.source === 'user' && slot.carry && !frame.isCalculated(slot);
    const vector = once ? onlyValue(slot, place, frame) : frame.vector(slot);
    return { name: slot.name, format: slot.format, vector, writable: !fixed, carried };
  });
  const calls: Calls = {
    exit: name,
    place,
    transaction,
    count: once ? 1 : frame.length,
    parameters: before,
    recordName: once ? undefined : (index) => frame.recordName(index),
    where: { path: [...path, 'name'] },
    pause,
  };
  const formats = parameters.map(({ slot }) => storableFormat(slot));
  const after: (Value[] | undefined)[] = [];
  const dropped = new Uint8Array(frame.length);
  let end = frame.length;

  await callInBatches(run, calls, {
    change(at, n, given) {
      const [{ slot, fixed }, { vector }] = [parameters[n], before[n]];
      const reading = received(given, formats[n], slot.format);
      if ('value' in reading && reading.value === valueAt(vector, at, slot.format)) return;
      if (fixed || 'refusal' in reading) {
        const problem =
          'refusal' in reading && !fixed
            ? `gave ${slot.name} ${reading.refusal}`
            : `changed ${slot.name}, but ${fixed}`;
        const where = { path: [...path, 'parameters', n] };
        throw exitFault({ ...calls, where }, { code: fixed ? 'read-only' : 'exit-result', problem, at });
      }
      after[n] ??= Array.from({ length: calls.count }, (_, i) => valueAt(vector, i, slot.format));
      after[n][at] = reading.value;
    },
    verdict(at, verdict) {
      const why = verdictProblem(place, verdict);
      if (why) throw exitFault(calls, { code: 'exit-result', problem: `returned '${verdict}', but ${why}`, at });
      if (verdict === 'reject') dropped[at] = 1;
      else end = place === 'after-output' ? at + 1 : at;
    },
  });

  const changed = parameters.flatMap(({ slot }, n) => (after[n] ? [[slot, after[n]] as const] : []));
  const next = !changed.length
    ? frame
    : once
      ? frame.starting(new Map(changed.map(([slot, [value]]) => [slot, value])))
      : frame.with(new Map(changed.map(([slot, values]) => [slot, vectorOf(values, slot.format)])));
  const kept = sequence(end).filter((i) => !dropped[i]);
  return kept.length === frame.length ? next : next.take(kept);
}
