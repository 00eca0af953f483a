import { compacted } from '../columns/compact.ts';
import {
  evenOffsets,
  gatherValues,
  itemStarts,
  pickOccurrences,
  takeValues,
  type Values,
} from '../columns/occurrences.ts';
import { listed, Matches, type Placed, placedVector, rowsAt } from '../columns/placed.ts';
import { placedColumn } from '../columns/store.ts';
import {
  mapDistinct,
  type Rows,
  sequence,
  take,
  valueAt,
  type Vector,
  vectorOf,
  withZeros,
} from '../columns/vector.ts';
import { type FanfoldError, fault } from '../diagnostics/diagnostic.ts';
import { grouped, quoted } from '../diagnostics/wording.ts';
import { type PlannedFile, type Slot, type SortKey, type SubfieldSlot } from '../planning/plan.ts';
import { charactersOf, readSubfield } from '../values/subfield.ts';
import { type Value } from '../values/value.ts';

interface Member {
  readonly file: PlannedFile;
  /** Missing while the records are still all of the file's, in order. */
  readonly rows?: Rows | Matches;
}

const gaps = new WeakMap<Rows, boolean>();

function hasGaps(rows: Rows | Matches): boolean {
  if (rows instanceof Matches) return true;
  const found = gaps.get(rows) ?? rows.includes(-1);
  gaps.set(rows, found);
  return found;
}

/** Of one calculated field, in all records together. */
const MAX_ITEMS = 100_000_000;

export function checkItems(count: number, slot: Slot): void {
  if (count <= MAX_ITEMS) return;
  const message = `${slot.name} would have more than the limit of ${grouped(MAX_ITEMS)} occurrences in all records together.`;
  throw fault('limit', message, 'path' in slot ? { path: slot.path } : undefined);
}

/** The records in hand: a row number into each joined file, and the values calculated so far. */
export class Frame {
  readonly length: number;
  /** What user fields and system variables hold until they are given a value. */
  readonly constants: ReadonlyMap<Slot, Value>;
  /** The keys that its records are known to be in order of. */
  sortedBy?: readonly SortKey[];
  private readonly members: readonly Member[];
  private readonly calculated: ReadonlyMap<Slot, Values>;
  private isApart = false;
  private readonly gathered = new Map<Slot, Values>();

  constructor(
    length: number,
    members: readonly Member[],
    constants: ReadonlyMap<Slot, Value>,
    calculated: ReadonlyMap<Slot, Values> = new Map(),
  ) {
    this.length = length;
    this.members = members;
    this.constants = constants;
    this.calculated = calculated;
  }

  isCalculated(slot: Slot): boolean {
    return this.calculated.has(slot) || (slot.source === 'pick' && this.calculated.has(slot.of));
  }

  /** A slot's values, gathered when they are first asked for. A repeating field comes with all its occurrences. */
  values(slot: Slot): Values {
    const known = this.gathered.get(slot);
    if (known) return known;
    const all = this.calculated.get(slot) ?? this.gather(slot);
    const found = this.isApart ? compacted(all) : all;
    const values = slot.emptyIsZero ? { ...found, vector: withZeros(found.vector) } : found;
    this.gathered.set(slot, values);
    return values;
  }

  vector(slot: Slot): Vector {
    return this.values(slot).vector;
  }

  /** Where a slot's integers or texts lie in its file, if they can be read there. */
  inPlace(slot: Slot): Placed | undefined {
    if (slot.source !== 'file' || slot.format.type === 'F' || this.calculated.has(slot) || this.isApart)
      return undefined;
    const [stored, { rows }] = [placedColumn(slot.column), this.members[slot.file.index]];
    const placed = stored && { ...stored, rows, hasGaps: rows && hasGaps(rows) };
    return slot.emptyIsZero && (placed?.valid ?? placed?.hasGaps) ? undefined : placed;
  }

  /** The same for any slot, at the price of a gather. Undefined for floats, wide integers and lists. */
  placed(slot: Slot): Placed | undefined {
    if (slot.format.type === 'F' || slot.dimensions) return undefined;
    const stored = this.inPlace(slot);
    if (stored) return stored;
    const vector = this.vector(slot);
    return vector.kind === 'wide' ? undefined : placedVector(vector);
  }

  private gather(slot: Slot): Values {
    const { format } = slot;
    if (slot.source === 'file') return gatherValues(slot.column, format, listed(this.members[slot.file.index].rows));
    if (slot.source === 'pick') return pickOccurrences(this.values(slot.of), slot.indexes);
    if (slot.source === 'subfield') return this.cut(slot);
    const sizes = slot.source === 'user' ? slot.sizes : undefined;
    const count = (sizes ?? []).reduce((product, size) => product * size, this.length);
    if (sizes) checkItems(count, slot);
    const vector = take(vectorOf([this.constants.get(slot) ?? null], format), new Int32Array(count));
    return { format, vector, offsets: sizes && evenOffsets(this.length, sizes) };
  }

  private cut(slot: SubfieldSlot): Values {
    const parent = this.values(slot.of);
    const { vector, format, offsets } = parent;
    const firstWith = (value: Value): number => {
      const item = sequence(vector.values.length).findIndex((i) => valueAt(vector, i, format) === value);
      return itemStarts(parent, sequence(this.length + 1)).findIndex((start) => start > item) - 1;
    };
    const part = (value: Value): Value => this.subfield(slot, value, () => firstWith(value));
    return { format: slot.format, vector: mapDistinct(vector, format, slot.format, part), offsets };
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
      rows: rowsAt(rows, positions),
    }));
  }

  /** Only these records, in this order. */
  take(positions: Rows): Frame {
    const members = this.members.map(({ file, rows }) => ({
      file,
      rows: rowsAt(rows, positions),
    }));
    const calculated = new Map([...this.calculated].map(([slot, values]) => [slot, takeValues(values, positions)]));
    const frame = new Frame(positions.length, members, this.constants, calculated);
    frame.isApart = this.isApart;
    return frame;
  }

  /** The same records in an order that these keys gave. */
  sorted(order: Rows, keys: readonly SortKey[]): Frame {
    const frame = this.take(order);
    frame.sortedBy = keys;
    return frame;
  }

  /** The same, with only their own texts in its dictionaries: work on one of many small parts must not grow with the whole. */
  apart(positions: Rows): Frame {
    const frame = this.take(positions);
    frame.isApart = true;
    return frame;
  }

  /** The records that `make` will make of these, with values for `assigned`. It runs when they are first looked into. */
  deferred(length: number, assigned: readonly Slot[], make: () => Frame): Frame {
    let frame: Frame | undefined;
    const made = (): Frame => (frame ??= make());
    const members = this.members.map(({ file }, i) => ({
      file,
      get rows() {
        return made().members[i].rows;
      },
    }));
    const valuesOf = (slot: Slot): Values => ({
      format: slot.format,
      get vector() {
        return made().vector(slot);
      },
      get offsets() {
        return made().values(slot).offsets;
      },
    });
    const slots = [...this.calculated.keys(), ...assigned];
    return new Frame(length, members, this.constants, new Map(slots.map((slot) => [slot, valuesOf(slot)])));
  }

  joined(file: PlannedFile, rows: Rows | Matches): Frame {
    return new Frame(this.length, [...this.members, { file, rows }], this.constants, this.calculated);
  }

  /** With new values for some slots. Those of a repeating one come with their offsets. */
  with(given: ReadonlyMap<Slot, Vector | Values>): Frame {
    const calculated = new Map(this.calculated);
    for (const [slot, values] of given)
      calculated.set(slot, 'kind' in values ? { format: slot.format, vector: values } : values);
    return new Frame(this.length, this.members, this.constants, calculated);
  }

  /** With other starting values for some user fields. */
  starting(values: ReadonlyMap<Slot, Value>): Frame {
    return new Frame(this.length, this.members, new Map([...this.constants, ...values]), this.calculated);
  }

  /** Such as `record 12 of INVOICE (with record 61 of LINE)`. */
  recordName(index: number): string {
    const [primary, ...others] = this.members.flatMap(({ file, rows }) => {
      const [row] = rowsAt(rows, Int32Array.of(index));
      return row < 0 ? [] : [`record ${grouped(file.numbers?.[row] ?? row + 1)} of ${file.name}`];
    });
    return others.length ? `${primary} (with ${others.join(', ')})` : primary;
  }
}
