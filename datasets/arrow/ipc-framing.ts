// Arrow's reader trusts the counts in a file's metadata, and one damaged byte there makes it fill the memory.
// So the metadata, which is FlatBuffers tables, is walked first.
import { ensure } from '../fields/damage.ts';
import { MAX_NESTING, tooDeep } from '../fields/nesting.ts';

/** A table's members that lead further, by their number: a table, a list of tables, or a list of items of some bytes each. */
type Layout = Record<number, { table: Layout } | { tables: Layout } | { bytes: number }>;

const PAIRS = { tables: {} };
const FIELD: Layout = { 6: PAIRS };
FIELD[5] = { tables: FIELD };
const SCHEMA: Layout = { 1: { tables: FIELD }, 2: PAIRS };
const BATCH: Layout = { 1: { bytes: 16 }, 2: { bytes: 16 }, 4: { bytes: 8 } };
/** By a message's kind. */
const HEADERS: readonly (Layout | undefined)[] = [undefined, SCHEMA, { 1: { table: BATCH } }, BATCH];
const BLOCK_BYTES = 24;
const FOOTER: Layout = { 1: { table: SCHEMA }, 2: { bytes: BLOCK_BYTES }, 3: { bytes: BLOCK_BYTES }, 4: PAIRS };

class Metadata {
  readonly view: DataView;
  private readonly file: string;
  /** Tables may be shared, so a small buffer could otherwise name very many. */
  private visits = 0;

  constructor(bytes: Uint8Array, from: number, length: number, file: string) {
    ensure(from >= 0 && from + length <= bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset + from, length);
    this.file = file;
  }

  follow(at: number): number {
    return at + this.view.getUint32(at, true);
  }

  /** Where a table's member is, or 0 if it is left out. */
  member(table: number, number: number): number {
    const index = table - this.view.getInt32(table, true);
    const offset = 4 + 2 * number < this.view.getInt16(index, true) && this.view.getInt16(index + 4 + 2 * number, true);
    return offset ? table + offset : 0;
  }

  /** A member of 64 bits, which is left out if it is 0. */
  count(at: number): number {
    return at && Number(this.view.getBigUint64(at, true));
  }

  /** Where each item of a list is. */
  items(member: number, bytes: number): number[] {
    if (!member) return [];
    const list = this.follow(member);
    const length = this.view.getUint32(list, true);
    ensure(list + 4 + length * bytes <= this.view.byteLength);
    return Array.from({ length }, (_, i) => list + 4 + i * bytes);
  }

  check(table: number, layout: Layout, depth = 0): void {
    ensure(this.visits++ < this.view.byteLength);
    if (depth > MAX_NESTING + 3) throw tooDeep({ file: this.file });
    for (const [number, part] of Object.entries(layout)) {
      const at = this.member(table, Number(number));
      if ('bytes' in part) this.items(at, part.bytes);
      else if ('tables' in part)
        for (const item of this.items(at, 4)) this.check(this.follow(item), part.tables, depth + 1);
      else if (at) this.check(this.follow(at), part.table, depth + 1);
    }
  }
}

/** Checks the message that starts at a place. Returns where it ends, or nothing for the mark that ends a stream. */
function checkMessage(bytes: Uint8Array, at: number, file: string): number | undefined {
  const word = (from: number): number => new Metadata(bytes, from, 4, file).view.getInt32(0, true);
  const start = at + (word(at) === -1 ? 8 : 4);
  const length = word(start - 4);
  if (!length) return undefined;
  const metadata = new Metadata(bytes, start, length, file);
  const root = metadata.follow(0);
  const header = HEADERS[metadata.view.getUint8(metadata.member(root, 1))];
  ensure(header);
  metadata.check(root, { 2: { table: header }, 4: PAIRS });
  if (header === BATCH) {
    // Arrow would pad every column to a count of records that is too high.
    const batch = metadata.follow(metadata.member(root, 2));
    const [first] = metadata.items(metadata.member(batch, 1), 16);
    ensure(!first || metadata.count(first) === metadata.count(metadata.member(batch, 0)));
  }
  const body = metadata.count(metadata.member(root, 3));
  ensure(start + length + body <= bytes.length);
  return start + length + body;
}

/** Throws at a file or stream that is damaged or cut off. False for a stream that just stops after a whole message. */
export function checkFraming(bytes: Uint8Array, file: string): boolean {
  const isMagic = (at: number): boolean => String.fromCharCode(...bytes.subarray(at, at + 6)) === 'ARROW1';
  if (!isMagic(0)) {
    let at = checkMessage(bytes, 0, file);
    ensure(at);
    while (at !== undefined && at < bytes.length) at = checkMessage(bytes, at, file);
    return at === undefined;
  }
  ensure(isMagic(bytes.length - 6));
  const length = new Metadata(bytes, bytes.length - 10, 4, file).view.getInt32(0, true);
  const footer = new Metadata(bytes, bytes.length - 10 - length, length, file);
  const root = footer.follow(0);
  footer.check(root, FOOTER);
  for (const block of [2, 3].flatMap((number) => footer.items(footer.member(root, number), BLOCK_BYTES)))
    ensure(checkMessage(bytes, footer.count(block), file));
  return true;
}
