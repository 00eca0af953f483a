// The code that reads a field, wherever its value is at that point of the program.
import { type Index, type PickSlot, type Slot } from '../planning/plan.ts';
import { emptyOf } from './constants.ts';
import { type Holder, type Routine } from './routine.ts';

function mapped(list: string, dimensions: number, work: (item: string) => string, callback?: string): string {
  if (!dimensions) return work(list);
  const inner = callback ?? `(value) => ${work('value')}`;
  return `${list}.map(${dimensions > 1 ? `(each) => each.map(${inner})` : inner})`;
}

function sliced(list: string, { first, last }: Index): string {
  return last !== undefined ? `${list}.slice(${first - 1}, ${last})` : first > 1 ? `${list}.slice(${first - 1})` : list;
}

export class Reader {
  readonly routine: Routine;
  /** What is in a variable or in the row. Anything else is in its file's record, or has its starting value. */
  readonly held: Map<Holder, string>;
  /** The counter that each range follows. */
  readonly turns = new Map<Index, string>();
  /** The variable of each range whose loop runs over the values themselves. */
  readonly items = new Map<Index, string>();
  /** The references that a test for equality may have narrowed to a literal type. */
  narrowed = new Set<string>();

  /** `members` are those of the row that is called `row`. */
  constructor(routine: Routine, members: Iterable<Holder> = [], row = 'row') {
    this.routine = routine;
    this.held = new Map([...members].map((holder) => [holder, `${row}.${routine.nameOf(holder)}`]));
  }

  /** A record, or all that a field holds. */
  whole(holder: Holder): string {
    const code = this.held.get(holder);
    if (code !== undefined) return code;
    if (!('source' in holder)) throw new Error('A file was read before it was joined');
    if (holder.source !== 'file') return this.routine.start(holder);
    return `${this.whole(holder.file)}.${this.routine.declarations.member(holder)}`;
  }

  /** An index's place in its list, from 0. */
  place(index: Index): string {
    const turn = index.range && this.turns.get(index);
    return !turn ? String(index.first - 1) : index.first > 1 ? `${turn} + ${index.first - 1}` : turn;
  }

  /** How many occurrences a range has in this record. */
  length({ of, indexes }: PickSlot, dimension: number): string {
    const list = this.whole(of);
    const all = dimension ? `${list}[${this.place(indexes[0])}]?.length ?? 0` : `${list}.length`;
    const skipped = indexes[dimension].first - 1;
    return skipped ? `${dimension ? `(${all})` : all} - ${skipped}` : all;
  }

  missing(slot: Slot): string {
    return slot.emptyIsZero ? `${this.routine.declarations.field(slot)}.zero` : emptyOf(slot.format);
  }

  private zeroed(slot: Slot, code: string, dimensions: number): string {
    return slot.emptyIsZero ? mapped(code, dimensions, (item) => `${item}.orZero()`) : code;
  }

  /** One value: for a range, that of the turn it is in. */
  one(slot: Slot): string {
    const value = (): string => {
      if (slot.source === 'subfield') return `${this.routine.declarations.cutter(slot)}(${this.one(slot.of)})`;
      if (slot.source !== 'pick') return this.whole(slot);
      const item = slot.indexes.map((index) => this.items.get(index)).find(Boolean);
      const places = slot.indexes.map((index) => `[${this.place(index)}]`).join('?.');
      return item ?? `(${this.whole(slot.of)}${places} ?? ${this.missing(slot)})`;
    };
    return this.zeroed(slot, value(), 0);
  }

  /** The occurrences that a range picks, as they are stored. */
  picked(slot: PickSlot): string {
    const [list, [outer], inner] = [this.whole(slot.of), slot.indexes, slot.indexes.at(1)];
    if (!outer.range && inner) return sliced(`(${list}[${outer.first - 1}] ?? [])`, inner);
    const each = inner && (inner.range ? sliced('each', inner) : `each[${inner.first - 1}] ?? ${this.missing(slot)}`);
    return sliced(list, outer) + (each && each !== 'each' ? `.map((each) => ${each})` : '');
  }

  /** A value or, for a repeating field, the list of them. */
  all(slot: Slot): string {
    const { dimensions } = slot;
    if (!dimensions) return this.one(slot);
    if (slot.source !== 'subfield')
      return this.zeroed(slot, slot.source === 'pick' ? this.picked(slot) : this.whole(slot), dimensions);
    return this.zeroed(
      slot,
      mapped(this.all(slot.of), dimensions, String, this.routine.declarations.cutter(slot)),
      dimensions,
    );
  }
}
