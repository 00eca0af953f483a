import { type Dictionary } from '../../columns/dictionary.ts';
import { gatherValues, nestedAt, type Values } from '../../columns/occurrences.ts';
import { type Placed } from '../../columns/placed.ts';
import { isTextual, magnitude, type Vector, valueAt } from '../../columns/vector.ts';
import { type Index, type PickSlot, type PlannedFile, type Slot, type SubfieldSlot } from '../../planning/plan.ts';
import { abs } from '../../values/decimal.ts';
import { type Value } from '../../values/value.ts';
import { type Frame } from '../frame.ts';
import {
  EMPTY,
  fullBound,
  held,
  type Holding,
  holdingFor,
  holdsIntegers,
  isEmpty,
  unheld,
  type Variable,
} from './holding.ts';
import { type Kernel } from './kernel.ts';
import { copied } from './lists.ts';
import { placedCode } from './placed.ts';

/** Where the loop finds a value that it does not change. */
interface Source {
  readonly values: Values;
  /** The code of a position in them. It is `i`, or else may be -1 for none. */
  readonly at: string;
}

function boundOf(slot: Slot, vector: Vector): bigint {
  return vector.kind !== 'text' && holdsIntegers(slot.format) ? magnitude(vector) : 0n;
}

/** Reads slots in the loop, and keeps a local variable for each that is given a value. */
export class Variables {
  readonly locals = new Map<Slot, Variable>();
  /** The code of the turn that each range is in. */
  readonly turns = new Map<Index, string>();
  /** The files that the loop itself joins, each with the code of its row. */
  readonly rows = new Map<PlannedFile, string>();
  private readonly columns = new Map<Slot, Values>();
  private readonly kernel: Kernel;
  private readonly frame: Frame;
  private readonly targets: ReadonlyMap<Slot, bigint>;

  /** `targets` has the slots that are assigned, each with the bound it will reach, if that is known. */
  constructor(kernel: Kernel, frame: Frame, targets: ReadonlyMap<Slot, bigint>) {
    this.kernel = kernel;
    this.frame = frame;
    this.targets = targets;
  }

  /** A value from before a sort travels with its record, so the field carries no further. */
  private carries(slot: Slot): boolean {
    return slot.source === 'user' && slot.carry && !this.frame.isCalculated(slot);
  }

  /** Starts the local variables of some of the targets. */
  declare(wanted: (slot: Slot) => boolean): void {
    for (const [slot, reach] of [...this.targets].filter(([each]) => wanted(each))) {
      const start = slot.dimensions ? undefined : this.read(slot);
      const bound = this.carries(slot) ? fullBound(slot) : (start?.bound ?? this.startBound(slot));
      const holding = holdingFor(slot.format, reach > bound ? reach : bound);
      const code = !start
        ? this.list(slot, holding)
        : holding === start.holding
          ? start.code
          : `(${isEmpty(start)} ? null : BigInt(${start.code}))`;
      const variable = this.carries(slot) ? this.kernel.lasting(code) : this.kernel.hold(code, true);
      this.locals.set(slot, { code: variable, holding, bound });
    }
  }

  /** Emits a copy of the record's variables. The result emits their return to it, for the record's next match. */
  saved(): () => void {
    const { kernel } = this;
    const copies = [...this.locals].flatMap(([slot, { code }]) =>
      this.carries(slot) ? [] : [{ slot, code, copy: kernel.hold(code) }],
    );
    return () => {
      for (const { slot, code, copy } of copies)
        kernel.emit(`${code} = ${slot.dimensions ? `${kernel.parameter(copied)}(${copy})` : copy};`);
    };
  }

  /** The one value that a slot has in every record and occurrence, if it is that simple. */
  constant(slot: Slot): Value | undefined {
    return this.locals.has(slot) || this.frame.isCalculated(slot) ? undefined : this.frame.constants.get(slot);
  }

  private startBound(slot: Slot): bigint {
    const constant = this.constant(slot);
    if (constant === undefined) return boundOf(slot, this.source(slot).values.vector);
    return holdsIntegers(slot.format) ? abs(BigInt(constant ?? 0)) : 0n;
  }

  /** The code of a new array with a record's occurrences. */
  private list(slot: Slot, holding: Holding): string {
    const { kernel } = this;
    const constant = this.constant(slot);
    if (slot.source === 'user' && constant !== undefined) {
      const filled = (item: unknown, size: number): unknown => Array.from({ length: size }, () => item);
      return `${kernel.parameter(copied)}(${kernel.parameter(slot.sizes?.reduceRight(filled, held(constant, holding)))})`;
    }
    const { values, at } = this.source(slot);
    const { vector, format, offsets = [] } = values;
    const item =
      vector.kind === 'double' && holding === 'double'
        ? (position: number): unknown => vector.values[position]
        : (position: number): unknown => held(valueAt(vector, position, format), holding);
    return `${kernel.parameter((row: number) => (row < 0 ? [] : nestedAt(offsets, row, item)))}(${at})`;
  }

  private source(slot: Slot): Source {
    const at = slot.source === 'file' && this.rows.get(slot.file);
    if (!at) return { values: this.frame.values(slot), at: 'i' };
    const values = this.columns.get(slot) ?? gatherValues(slot.column, slot.format);
    this.columns.set(slot, values);
    return { values, at };
  }

  /** The code of each index's place, from 0. */
  places(indexes: readonly Index[]): string[] {
    return indexes.map((index) =>
      index.range ? `${index.first - 1} + ${this.turns.get(index)}` : `${index.first - 1}`,
    );
  }

  /** Follows some indexes down the lists of a slot. */
  private descend(slot: Slot, indexes: readonly Index[]): Source {
    const { kernel } = this;
    const { values, at: record } = this.source(slot);
    const at = this.places(indexes).reduce((list, place, dimension) => {
      const offsets = kernel.parameter(values.offsets?.[dimension]);
      const item = `${offsets}[${list}] + ${place}`;
      return kernel.hold(`${list} >= 0 && ${item} < ${offsets}[${list} + 1] ? ${item} : -1`);
    }, record);
    return { values, at };
  }

  private localItem(local: Variable, indexes: readonly Index[]): string {
    return this.places(indexes).reduce((list, place) => `${list}?.[${place}]`, local.code);
  }

  /** The code of how many occurrences a range has in this record. It may be below zero. */
  length({ of, indexes }: PickSlot, dimension: number, locals: ReadonlyMap<Slot, Variable>): string {
    const [local, outer, skipped] = [locals.get(of), indexes.slice(0, dimension), indexes[dimension].first - 1];
    if (local) return `(${this.localItem(local, outer)}?.length ?? 0) - ${skipped}`;
    const { values, at } = this.descend(of, outer);
    const offsets = this.kernel.parameter(values.offsets?.[dimension]);
    return `(${at} < 0 ? 0 : ${offsets}[${at} + 1] - ${offsets}[${at}]) - ${skipped}`;
  }

  private unchanged(slot: Slot): Source {
    return slot.source === 'pick' ? this.descend(slot.of, slot.indexes) : this.source(slot);
  }

  private item({ values: { vector }, at }: Source): string {
    const item = `${this.kernel.parameter(vector.values)}[${at}]`;
    return at === 'i' ? item : `(${at} < 0 ? ${vector.kind === 'text' ? 0 : EMPTY[vector.kind]} : ${item})`;
  }

  private inPlace(slot: Slot): Placed | undefined {
    return slot.source === 'file' && !this.rows.has(slot.file) ? this.frame.inPlace(slot) : undefined;
  }

  /** The dictionary code of a text that the loop does not change. */
  coded(slot: Slot): { dictionary: Dictionary; code: string } | undefined {
    const root = slot.source === 'pick' ? slot.of : slot;
    if ((root.source !== 'file' && root.source !== 'flat') || this.locals.has(root) || !isTextual(root.format))
      return undefined;
    const placed = this.inPlace(slot);
    if (placed?.dictionary) return { dictionary: placed.dictionary, code: placedCode(this.kernel, placed) };
    const source = this.unchanged(slot);
    const { vector } = source.values;
    return vector.kind === 'text' ? { dictionary: vector.dictionary, code: this.item(source) } : undefined;
  }

  /** A slot's value for the record, and for the turn of each of its ranges. */
  read(slot: Slot): Variable {
    const variable = this.variable(slot);
    if (!slot.emptyIsZero || this.locals.has(slot)) return variable;
    return { ...variable, code: `(${variable.code} || ${variable.holding === 'wide' ? '0n' : '0'})` };
  }

  private variable(slot: Slot): Variable {
    const { kernel } = this;
    const local = this.locals.get(slot.source === 'pick' ? slot.of : slot);
    if (local && slot.source === 'pick')
      return { ...local, code: kernel.hold(`${this.localItem(local, slot.indexes)} ?? ${EMPTY[local.holding]}`) };
    if (local) return local;
    if (slot.source === 'subfield') return this.subfield(slot);
    const constant = this.constant(slot);
    if (constant !== undefined) {
      const bound = this.startBound(slot);
      const holding = holdingFor(slot.format, bound);
      return {
        code: kernel.parameter(held(constant, holding)),
        holding,
        bound,
        isFilled: holding === 'double' && constant !== null,
      };
    }
    const placed = this.inPlace(slot);
    if (placed) {
      const { dictionary, least, most, valid, hasGaps } = placed;
      const code = placedCode(kernel, placed);
      if (dictionary) return this.text(dictionary, code);
      const [isFilled, bound] = [!valid && !hasGaps, BigInt(Math.max(-least, most))];
      return { code: isFilled ? code : kernel.hold(code), holding: 'double', bound, isFilled };
    }
    const source = this.unchanged(slot);
    const [{ vector }, item] = [source.values, this.item(source)];
    if (vector.kind === 'text') return this.text(vector.dictionary, item);
    return { code: kernel.hold(item), holding: vector.kind, bound: boundOf(slot, vector) };
  }

  private text(dictionary: Dictionary, code: string): Variable {
    const { kernel } = this;
    return { code: kernel.hold(`${kernel.lazy(() => dictionary.texts)}[${code}]`), holding: 'string', bound: 0n };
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
}
