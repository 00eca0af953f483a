import { Numbering } from '../../columns/numbering.ts';
import { digitCount, digitsAt, type Placed } from '../../columns/placed.ts';
import { type Slot } from '../../planning/plan.ts';
import { type Frame } from '../frame.ts';
import { type Kernel } from '../kernel/kernel.ts';
import { placedCode } from '../kernel/placed.ts';

/** A table of this many cells costs next to nothing, however few the records. */
const SMALL = 4096;

/** A number for each combination of the keys' values. */
export interface CellNumbers {
  /** Every number is less than this. */
  readonly size: number;
  /** Emits the working out of a record's. */
  readonly emit: (kernel: Kernel) => string;
}

/** The keys are the digits of the number. */
function direct(keys: readonly Placed[], size: number): CellNumbers {
  const emit = (kernel: Kernel): string =>
    keys.reduce((major, key) => {
      const value = placedCode(kernel, key);
      const digit = key.dictionary ? value : `((${value} - ${kernel.parameter(key.least)} + 1) | 0)`;
      return major ? kernel.hold(`${major} * ${kernel.parameter(digitCount(key))} + ${digit}`) : digit;
    }, '') || '0';
  return { size, emit };
}

function numbered(keys: Float64Array): { numbers: Int32Array; size: number } {
  const numbering = new Numbering();
  return { numbers: numbering.add(keys), size: numbering.size };
}

/** Only the combinations that occur get a number. */
function hashed(frame: Frame, slots: readonly Slot[], keys: readonly Placed[]): CellNumbers | undefined {
  const combined = new Float64Array(frame.length);
  let combinations = 1;
  for (const [k, key] of keys.entries()) {
    const { numbers, size } =
      digitCount(key) < 2 ** 31
        ? { numbers: digitsAt(key, frame.length), size: digitCount(key) }
        : numbered(frame.vector(slots[k]).values as Float64Array);
    if ((combinations *= size) > Number.MAX_SAFE_INTEGER) {
      const earlier = numbered(combined);
      combined.set(earlier.numbers);
      if ((combinations = earlier.size * size) > Number.MAX_SAFE_INTEGER) return undefined;
    }
    for (let i = 0; i < combined.length; i++) combined[i] = combined[i] * size + numbers[i];
  }
  const { numbers, size } = numbered(combined);
  return { size, emit: (kernel) => `${kernel.parameter(numbers)}[i]` };
}

/** Undefined where a sort is the better way: for keys that are floats or wide, or a text that is nearly unique. */
export function cellNumbers(frame: Frame, slots: readonly Slot[]): CellNumbers | undefined {
  const keys = slots.flatMap((slot) => frame.placed(slot) ?? []);
  const most = Math.max(SMALL, frame.length / 2);
  if (keys.length < slots.length || keys.some(({ dictionary }) => dictionary && dictionary.size > most))
    return undefined;
  const size = keys.reduce((product, key) => product * digitCount(key), 1);
  return size <= Math.max(SMALL, 2 * frame.length) ? direct(keys, size) : hashed(frame, slots, keys);
}
