import { type FlatSlot, type Slot } from './plan.ts';
import { fileOf } from './walk.ts';

/** Stands a flattened slot in for each repeating one, from the place in the work where records are flattened. */
export class Flattening {
  /** Those flattened before the stages, and those flattened after them. */
  readonly early: FlatSlot[] = [];
  readonly late: FlatSlot[] = [];
  /** The part of the work whose names are being resolved. */
  part: 'selection' | 'stages' | 'report' = 'selection';
  /** The last file that is joined before the stages. */
  lastEarlyFile = 0;
  /** What the worksheet leaves of a slot's occurrences. */
  readonly narrowed = new Map<Slot, Slot>();
  private readonly time?: 'before' | 'after';
  private readonly flats = new Map<Slot, Slot>();

  constructor(time?: 'before' | 'after') {
    this.time = time;
  }

  /** What a name stands for in the current part. Under `before`, what cannot be flattened that early is flattened after. */
  of(slot: Slot): Slot {
    if (!slot.dimensions || !this.time || this.part === 'selection') return slot;
    const isEarly = this.time === 'before' && (fileOf(slot)?.index ?? Infinity) <= this.lastEarlyFile;
    if (!isEarly && this.part === 'stages') return slot;
    const flat = this.flats.get(slot) ?? this.flatten(slot, isEarly ? this.early : this.late);
    this.flats.set(slot, flat);
    return flat;
  }

  private flatten(slot: Slot, list: FlatSlot[]): Slot {
    if (slot.source === 'subfield' && !this.narrowed.has(slot))
      return { ...slot, of: this.of(slot.of), dimensions: undefined };
    const { name, format, origin, textBecause, heading, mask, descriptor, emptyIsZero } = slot;
    const inherited = { name, format, origin, textBecause, heading, mask, descriptor, emptyIsZero };
    return list[list.push({ ...inherited, source: 'flat', of: this.narrowed.get(slot) ?? slot }) - 1];
  }
}
