import { gatherValues, type Values } from '../columns/occurrences.ts';
import { gather, plainIntegers } from '../columns/store.ts';
import {
  mapDistinct,
  type Rows,
  sequence,
  take,
  takeIntegers,
  valueAt,
  type Vector,
  vectorOf,
} from '../columns/vector.ts';
import { type FanfoldError, fault } from '../diagnostics/diagnostic.ts';
import { grouped, quoted } from '../diagnostics/wording.ts';
import { type PlannedFile, type Slot, type SubfieldSlot } from '../planning/plan.ts';
import { charactersOf, readSubfield } from '../values/subfield.ts';
import { type Value } from '../values/value.ts';

interface Member {
  readonly file: PlannedFile;
  /** Missing while the records are still all of the file's, in order. */
  readonly rows?: Rows;
}

/** The records in hand: a row number into each joined file, and the values calculated so far. */
export class Frame {
  readonly length: number;
  /** What user fields and system variables hold until they are given a value. */
  readonly constants: ReadonlyMap<Slot, Value>;
  private readonly members: readonly Member[];
  private readonly calculated: ReadonlyMap<Slot, Vector>;
  private readonly gathered = new Map<Slot, Vector>();
  private readonly repeating = new Map<Slot, Values>();

  constructor(
    length: number,
    members: readonly Member[],
    constants: ReadonlyMap<Slot, Value>,
    calculated: ReadonlyMap<Slot, Vector> = new Map(),
  ) {
    this.length = length;
    this.members = members;
    this.constants = constants;
    this.calculated = calculated;
  }

  isCalculated(slot: Slot): boolean {
    return this.calculated.has(slot);
  }

  /** A slot's values, gathered when they are first asked for. */
  vector(slot: Slot): Vector {
    const vector = this.calculated.get(slot) ?? this.gathered.get(slot) ?? this.gather(slot);
    this.gathered.set(slot, vector);
    return vector;
  }

  /** As `vector`, but a repeating field comes with all its occurrences. */
  values(slot: Slot): Values {
    if (slot.source !== 'file' || !slot.dimensions) return { format: slot.format, vector: this.vector(slot) };
    const values =
      this.repeating.get(slot) ?? gatherValues(slot.column, slot.format, this.members[slot.file.index].rows);
    this.repeating.set(slot, values);
    return values;
  }

  /** Where a slot's integers lie in its file, if they can be read there. A lookup's rows may be missing, so they cannot. */
  inPlace(slot: Slot): { values: ArrayLike<number>; bound: number; rows?: Rows } | undefined {
    const stored =
      slot.source === 'file' && slot.file.index === 0 && !this.calculated.has(slot)
        ? plainIntegers(slot.column)
        : undefined;
    return stored && { ...stored, rows: this.members[0].rows };
  }

  private gather(slot: Slot): Vector {
    if (slot.source === 'file') return gather(slot.column, this.members[slot.file.index].rows);
    if (slot.source !== 'subfield')
      return take(vectorOf([this.constants.get(slot) ?? null], slot.format), new Int32Array(this.length));
    const [parent, { format }] = [this.vector(slot.of), slot.of];
    const firstWith = (value: Value): number =>
      sequence(this.length).findIndex((i) => valueAt(parent, i, format) === value);
    return mapDistinct(parent, format, slot.format, (value) => this.subfield(slot, value, () => firstWith(value)));
  }

  /** A subfield's value for a value of its parent. `at` finds the record to blame. */
  subfield(slot: SubfieldSlot, parent: Value, at: () => number): Value {
    const { text, reading } = readSubfield(charactersOf(parent, slot.of.format), slot.offset, slot.format);
    if ('value' in reading) return reading.value;
    throw this.subfieldFault(slot, `${quoted(text)}, which ${reading.problem}`, at());
  }

  private subfieldFault(slot: SubfieldSlot, what: string, index: number): FanfoldError {
    return fault(
      'bad-subfield',
      `In ${this.recordName(index)}, the subfield ${slot.name} of ${slot.of.name} is ${what}.`,
      { path: slot.path },
    );
  }

  origins(positions: Rows): { file: string; rows: Rows }[] {
    return this.members.map(({ file, rows }) => ({
      file: file.name,
      rows: rows ? takeIntegers(rows, positions, -1) : positions,
    }));
  }

  /** Only these records, in this order. */
  take(positions: Rows): Frame {
    const members = this.members.map(({ file, rows }) => ({
      file,
      rows: rows ? takeIntegers(rows, positions, -1) : positions,
    }));
    const calculated = new Map([...this.calculated].map(([slot, vector]) => [slot, take(vector, positions)]));
    return new Frame(positions.length, members, this.constants, calculated);
  }

  joined(file: PlannedFile, rows: Rows): Frame {
    return new Frame(this.length, [...this.members, { file, rows }], this.constants, this.calculated);
  }

  with(vectors: ReadonlyMap<Slot, Vector>): Frame {
    return new Frame(this.length, this.members, this.constants, new Map([...this.calculated, ...vectors]));
  }

  /** With other starting values for some user fields. */
  starting(values: ReadonlyMap<Slot, Value>): Frame {
    return new Frame(this.length, this.members, new Map([...this.constants, ...values]), this.calculated);
  }

  /** Such as `record 12 of INVOICE (with record 61 of LINE)`. */
  recordName(index: number): string {
    const [primary, ...others] = this.members.flatMap(({ file, rows }) => {
      const row = rows ? rows[index] : index;
      return row < 0 ? [] : [`record ${grouped(file.numbers?.[row] ?? row + 1)} of ${file.name}`];
    });
    return others.length ? `${primary} (with ${others.join(', ')})` : primary;
  }
}
