// Where the values of fields lie in the records.
import { fault, grouped, hexText } from '../../../core/index.ts';
import { numberReader } from '../decode/numbers.ts';
import { isVariable, type Item, type Leaf, type Part, partsOf, sizeOf } from '../layout.ts';
import { Positions, type Reading, recordName } from '../reading.ts';

/** Each value's bytes, cut to the end of its record, and for a repeating field the offsets of its lists. */
export interface Places {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly offsets?: readonly Int32Array[];
}

/** Short records under a long layout would otherwise make a small file fill the memory. */
export const MAX_MISSING_VALUES = 20_000_000;

/** Takes the start of a part, and gives its end. */
type Step = (at: number) => number;

/** Goes through a record part by part, reading its counts and noting where the wanted items lie. */
export class Walk {
  readonly found = new Map<Part, { from: Positions; to: Positions }>();
  readonly lists = new Map<Part, Positions>();
  private readonly reading: Reading;
  private readonly counts = new Map<Part, number>();
  private readonly step: Step;
  private room: number;
  private record = 0;
  private end = 0;

  constructor(reading: Reading, wanted: readonly Leaf[] = []) {
    this.reading = reading;
    this.room = 4 * reading.bytes.length + MAX_MISSING_VALUES;
    for (const { item, tables } of wanted) {
      this.found.set(item, { from: new Positions(), to: new Positions() });
      for (const table of tables) this.lists.set(table, new Positions());
    }
    for (const list of this.lists.values()) list.push(0);
    for (const { occurs } of partsOf(reading.layout.root)) if (occurs?.dependsOn) this.counts.set(occurs.dependsOn, 0);
    this.step = this.compile(reading.layout.root);
  }

  /** Gives the end of the layout in this record. */
  through(record: number, start: number, end: number): number {
    this.record = record;
    this.end = end;
    return this.step(start);
  }

  private spend(values: number): void {
    this.expect(values);
    this.room -= values;
  }

  expect(values: number): void {
    if (values <= this.room) return;
    const message = `The layout asks for more than the limit of ${grouped(MAX_MISSING_VALUES)} values that the records have no bytes for.`;
    throw fault('limit', message, { file: this.reading.file });
  }

  private counter({ name }: Part, item: Item, most: number): (at: number) => number {
    const { bytes, charset, conventions, records, file } = this.reading;
    const read = numberReader(bytes, item, charset, conventions.isLittle(item));
    return (at) => {
      const [from, to] = [Math.min(at, this.end), Math.min(at + item.bytes, this.end)];
      const value = read(from, to);
      const count = Number(value) || 0;
      if (value !== undefined && count >= 0 && count <= most) return count;
      const is = value === undefined ? `H'${hexText(bytes.subarray(from, to))}'` : value;
      const message = `In ${recordName(records, this.record)}, ${item.name || 'the count'} is ${is}, but ${name} occurs from 0 to ${most} times.`;
      throw fault('bad-data', message, { file });
    };
  }

  private unit(part: Part): Step {
    if ('members' in part) {
      const { members, overlay } = part;
      const steps = members.map((member) => this.compile(member));
      return (start) => {
        this.spend(steps.length);
        let [next, end] = [start, start];
        for (let i = 0; i < steps.length; i++) {
          const at = members[i].at ?? (overlay ? 0 : undefined);
          next = steps[i](at === undefined ? next : start + at);
          if (next > end) end = next;
        }
        return end;
      };
    }
    const [found, isCount] = [this.found.get(part), this.counts.has(part)];
    return (at) => {
      if (isCount) this.counts.set(part, at);
      found?.from.push(Math.min(at, this.end));
      found?.to.push(Math.min(at + part.bytes, this.end));
      return at + part.bytes;
    };
  }

  private compile(part: Part): Step {
    const size = sizeOf(part);
    if (!isVariable(part) && !partsOf(part).some((each) => this.found.has(each) || this.counts.has(each)))
      return (at) => at + size;
    const unit = this.unit(part);
    if (!part.occurs) return unit;
    const { most, dependsOn, prefix, padded } = part.occurs;
    const holder = dependsOn ?? prefix;
    const countAt = holder && this.counter(part, holder, most);
    const list = this.lists.get(part);
    let total = 0;
    return (start) => {
      const count = countAt?.(dependsOn ? (this.counts.get(dependsOn) ?? 0) : start) ?? most;
      this.spend(count);
      list?.push((total += count));
      let at = start + (prefix?.bytes ?? 0);
      for (let n = 0; n < count; n++) at = unit(at);
      return padded ? start + size : at;
    };
  }
}

function isSteady({ offset, tables }: Leaf): boolean {
  return offset !== undefined && !tables.length;
}

/** Those of a field at a fixed offset are worked out only when they are asked for, so that one is held at a time. */
export function placer(reading: Reading, leaves: readonly Leaf[]): (leaf: Leaf) => Places {
  const { starts, ends } = reading.records;
  const moving = leaves.filter((leaf) => !isSteady(leaf));
  const walk = new Walk(reading, moving);
  const fewest = ({ tables }: Leaf): number =>
    tables.reduce((count, { occurs }) => count * (occurs && !occurs.dependsOn && !occurs.prefix ? occurs.most : 1), 1);
  walk.expect(starts.length * leaves.reduce((sum, leaf) => sum + fewest(leaf), 0));
  if (moving.length) for (let i = 0; i < starts.length; i++) walk.through(i, starts[i], ends[i]);
  return ({ item, offset = 0, tables }) => {
    const found = walk.found.get(item);
    const offsets = tables.flatMap((table) => walk.lists.get(table)?.finish() ?? []);
    if (found)
      return { from: found.from.finish(), to: found.to.finish(), offsets: tables.length ? offsets : undefined };
    const [from, to] = [new Int32Array(starts.length), new Int32Array(starts.length)];
    for (let i = 0; i < starts.length; i++) {
      from[i] = Math.min(starts[i] + offset, ends[i]);
      to[i] = Math.min(starts[i] + offset + item.bytes, ends[i]);
    }
    return { from, to };
  };
}

/** The record that a value is in, and its subscripts there. */
export function whereIs({ offsets = [] }: Places, index: number): { record: number; subscripts: number[] } {
  const subscripts: number[] = [];
  const record = offsets.reduceRight((item, own) => {
    const list = own.findIndex((start) => start > item) - 1;
    subscripts.unshift(item - own[list] + 1);
    return list;
  }, index);
  return { record, subscripts };
}
