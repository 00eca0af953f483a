import { DictionaryBuilder } from '../../columns/dictionary.ts';
import { doubles, integers, isTextual, magnitude, type TextVector, type Vector } from '../../columns/vector.ts';
import { type Slot, type SubfieldSlot } from '../../planning/plan.ts';
import { LAST_DAY, TENTHS_PER_DAY } from '../../values/calendar.ts';
import { abs } from '../../values/decimal.ts';
import { type Format, isDecimal, kindOf, MAX_DIGITS, rangeOf } from '../../values/format.ts';
import { type Value } from '../../values/value.ts';
import { type Frame } from '../frame.ts';
import { isWide } from './fractions.ts';
import { type Kernel } from './kernel.ts';

/** How the loop holds a value, and so what empty is: NaN, null or ''. */
export type Holding = 'double' | 'wide' | 'string';

/** A slot's value for the current record. */
export interface Variable {
  readonly code: string;
  readonly holding: Holding;
  /** For integers: no value so far is further from zero. */
  bound: bigint;
}

export const EMPTY: Readonly<Record<Holding, string>> = { double: 'NaN', wide: 'null', string: "''" };

export function isEmpty({ code, holding }: Variable): string {
  return holding === 'double' ? `${code} !== ${code}` : `${code} === ${EMPTY[holding]}`;
}

/** The integers that a slot may be given. Inferred digits are no limit. */
export function storableRange({ format, origin }: Slot): readonly [bigint, bigint] {
  if (format.type === 'D') return [0n, BigInt(LAST_DAY)];
  if (format.type === 'T') return [0n, BigInt((LAST_DAY + 1) * TENTHS_PER_DAY - 1)];
  return rangeOf(
    origin !== 'declared' && isDecimal(format) ? { ...format, digits: MAX_DIGITS - format.decimals } : format,
  );
}

function holdsIntegers(format: Format): boolean {
  return !isTextual(format) && format.type !== 'F';
}

function fullBound(slot: Slot): bigint {
  const [least, most] = holdsIntegers(slot.format) ? storableRange(slot) : [0n, 0n];
  return -least > most ? -least : most;
}

function holdingFor(format: Format, bound: bigint): Holding {
  return isTextual(format) ? 'string' : isWide(bound) ? 'wide' : 'double';
}

function held(value: Value, holding: Holding): unknown {
  if (holding === 'string') return value ?? '';
  return value === null ? (holding === 'wide' ? null : NaN) : holding === 'wide' ? value : Number(value);
}

/** The value that the loop holds as `raw`. */
export function unheld(raw: Value, format: Format): Value {
  if (raw === null || raw === '' || Number.isNaN(raw)) return null;
  return kindOf(format) === 'exact' ? BigInt(raw) : raw;
}

/** Reads slots in the loop, and keeps a local variable for each that is given a value. */
export class Variables {
  readonly locals = new Map<Slot, Variable>();
  private readonly kernel: Kernel;
  private readonly frame: Frame;

  /** `targets` has the slots that are assigned, each with the bound it will reach, if that is known. */
  constructor(kernel: Kernel, frame: Frame, targets: ReadonlyMap<Slot, bigint>) {
    this.kernel = kernel;
    this.frame = frame;
    for (const [slot, reach] of targets) {
      const carry = slot.source === 'user' && slot.carry;
      const start = this.read(slot);
      const bound = carry ? fullBound(slot) : start.bound;
      const holding = holdingFor(slot.format, reach > bound ? reach : bound);
      const code = holding === start.holding ? start.code : `(${isEmpty(start)} ? null : BigInt(${start.code}))`;
      this.locals.set(slot, { code: carry ? kernel.lasting(code) : kernel.hold(code, true), holding, bound });
    }
  }

  /** The one value that a slot has in every record, if it is that simple. */
  constant(slot: Slot): Value | undefined {
    return this.locals.has(slot) || this.frame.isCalculated(slot) ? undefined : this.frame.constants.get(slot);
  }

  /** The codes of a text slot that the loop does not change. */
  coded(slot: Slot): TextVector | undefined {
    const vector = slot.source === 'file' && !this.locals.has(slot) ? this.frame.vector(slot) : undefined;
    return vector?.kind === 'text' ? vector : undefined;
  }

  read(slot: Slot): Variable {
    const { kernel } = this;
    const local = this.locals.get(slot);
    if (local) return local;
    if (slot.source === 'subfield') return this.subfield(slot);
    const constant = this.constant(slot);
    if (constant !== undefined) {
      const bound = holdsIntegers(slot.format) ? abs(BigInt(constant ?? 0)) : 0n;
      const holding = holdingFor(slot.format, bound);
      return { code: kernel.parameter(held(constant, holding)), holding, bound };
    }
    const stored = this.frame.inPlace(slot);
    if (stored) {
      const row = stored.rows ? `${kernel.parameter(stored.rows)}[i]` : 'i';
      return {
        code: kernel.hold(`${kernel.parameter(stored.values)}[${row}]`),
        holding: 'double',
        bound: BigInt(stored.bound),
      };
    }
    const vector = this.frame.vector(slot);
    const value = `${kernel.parameter(vector.values)}[i]`;
    if (vector.kind === 'text')
      return {
        code: kernel.hold(`${kernel.lazy(() => vector.dictionary.texts)}[${value}]`),
        holding: 'string',
        bound: 0n,
      };
    return {
      code: kernel.hold(value),
      holding: vector.kind,
      bound: holdsIntegers(slot.format) ? magnitude(vector) : 0n,
    };
  }

  /** Cut when it is read, so it follows its parent, and a record that never reads it cannot fail on it. */
  private subfield(slot: SubfieldSlot): Variable {
    const bound = fullBound(slot);
    const holding = holdingFor(slot.format, bound);
    const known = new Map<Value, unknown>();
    const cut = (raw: Value, index: number): unknown => {
      if (known.size > 100_000) known.clear();
      if (!known.has(raw))
        known.set(
          raw,
          held(
            this.frame.subfield(slot, unheld(raw, slot.of.format), () => index),
            holding,
          ),
        );
      return known.get(raw);
    };
    return { code: this.kernel.hold(`${this.kernel.parameter(cut)}(${this.read(slot.of).code}, i)`), holding, bound };
  }

  /** Emits the writing of each local at `kept`. The result gives the vectors once the loop has run. */
  write(): (count: number) => Map<Slot, Vector> {
    const columns = [...this.locals].map(([slot, variable]) => [slot, this.column(variable)] as const);
    return (count) => new Map(columns.map(([slot, finish]) => [slot, finish(count)]));
  }

  private column({ code, holding }: Variable): (count: number) => Vector {
    const { kernel, frame } = this;
    if (holding === 'wide') {
      const values: (bigint | null)[] = [];
      kernel.emit(`${kernel.parameter(values)}.push(${code});`);
      return () => integers(values);
    }
    if (holding === 'string') {
      const [codes, builder] = [new Int32Array(frame.length), new DictionaryBuilder()];
      kernel.emit(`${kernel.parameter(codes)}[kept] = ${kernel.parameter(builder)}.code(${code});`);
      return (count) => ({ kind: 'text', values: codes.subarray(0, count), dictionary: builder.finish() });
    }
    const values = new Float64Array(frame.length);
    // Adding zero turns -0 into 0.
    kernel.emit(`${kernel.parameter(values)}[kept] = ${code} + 0;`);
    return (count) => doubles(values.subarray(0, count));
  }
}
