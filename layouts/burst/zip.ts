// fflate compresses and sums. Its own archive has no 64-bit records, and does not tell where an entry lies.
import { ZipDeflate, ZipPassThrough } from 'fflate';
import { TENTHS_PER_DAY, UNIX_EPOCH_DAY } from '../../core/index.ts';

type Bytes = Uint8Array<ArrayBuffer>;

export interface ZipEntry {
  readonly name: string;
  /** Its format is compressed already. */
  readonly isPacked: boolean;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** Where an entry's data lies in its archive. */
export interface ZipPlace {
  readonly offset: number;
  readonly length: number;
  readonly deflated: boolean;
}

/** An entry up to this size has its length before its data. A longer one is deflated, so that a reader finds its end. */
const HELD_BYTES = 4 << 20;
const [MOST_16, MOST_32] = [0xffff, 0xffff_ffff];
const [UTF_8, LENGTH_FOLLOWS] = [0x800, 8];
/** Made on Unix, by version 4.5 of the format; a plain file that all may read. */
const [MADE_BY, ATTRIBUTES] = [0x32d, 0o100644 * 0x10000];

/** Little-endian numbers, each after its number of bytes, and then any other bytes. */
function record(numbers: readonly (readonly [size: number, value: number])[], ...tails: Uint8Array[]): Bytes {
  const bytes: number[] = [];
  for (const [size, value] of numbers)
    for (let i = 0, rest = value; i < size; i++, rest = Math.floor(rest / 256)) bytes.push(rest % 256);
  for (const tail of tails) for (const byte of tail) bytes.push(byte);
  return new Uint8Array(bytes);
}

/** A time value as MS-DOS writes it, which knows the years 1980 to 2107. */
function dosTime(now: number): number {
  const milliseconds = (now - UNIX_EPOCH_DAY * TENTHS_PER_DAY) * 100;
  const at = new Date(Math.min(Math.max(milliseconds, Date.UTC(1980, 0)), Date.UTC(2107, 11, 31)));
  const day = ((at.getUTCFullYear() - 1980) << 9) | ((at.getUTCMonth() + 1) << 5) | at.getUTCDate();
  return day * 0x10000 + ((at.getUTCHours() << 11) | (at.getUTCMinutes() << 5) | (at.getUTCSeconds() >> 1));
}

interface Described {
  readonly name: Uint8Array;
  readonly flags: number;
  readonly deflated: boolean;
  readonly time: number;
  readonly crc: number;
  readonly length: number;
  readonly size: number;
}

/** What an entry's own header and the directory both say. */
function common({ name, flags, deflated, time, crc, length, size }: Described, extra = 0): [number, number][] {
  // prettier-ignore
  return [
    [2, extra ? 45 : 20], [2, flags], [2, deflated ? 8 : 0], [4, time], [4, crc], [4, length], [4, size], [2, name.length],
    [2, extra],
  ];
}

function directoryEntry(entry: Described, start: number): Bytes {
  const isWide = Math.max(entry.size, entry.length, start) >= MOST_32;
  // prettier-ignore
  const extra = record(isWide ? [[2, 1], [2, 24], [8, entry.size], [8, entry.length], [8, start]] : []);
  const own = common(isWide ? { ...entry, size: MOST_32, length: MOST_32 } : entry, extra.length);
  // prettier-ignore
  return record([[4, 0x02014b50], [2, MADE_BY], ...own, [6, 0], [4, ATTRIBUTES], [4, isWide ? MOST_32 : start]], entry.name, extra);
}

// prettier-ignore
function ending(count: number, start: number, end: number): Bytes {
  const [few, length] = [Math.min(count, MOST_16), end - start];
  const usual = record([[4, 0x06054b50], [4, 0], [2, few], [2, few], [4, Math.min(length, MOST_32)], [4, Math.min(start, MOST_32)], [2, 0]]);
  if (count < MOST_16 && end < MOST_32) return usual;
  return record([
    [4, 0x06064b50], [8, 44], [2, MADE_BY], [2, 45], [8, 0], [8, count], [8, count], [8, length], [8, start],
    [4, 0x07064b50], [4, 0], [8, end], [4, 1],
  ], usual);
}

/** Writes one entry, and returns what the directory needs. */
async function* written({ name: text, isPacked, chunks }: ZipEntry, time: number): AsyncGenerator<Bytes, Described> {
  const [source, held] = [chunks[Symbol.asyncIterator](), [] as Uint8Array[]];
  let next = await source.next();
  for (let size = 0; !next.done && (size += next.value.length) <= HELD_BYTES; next = await source.next())
    held.push(next.value);
  const [isWhole, name] = [Boolean(next.done), new TextEncoder().encode(text)];
  const deflated = !isPacked || !isWhole;
  const packer = deflated ? new ZipDeflate(text, { level: isWhole ? 6 : 1 }) : new ZipPassThrough(text);
  const ready: Bytes[] = [];
  let length = 0;
  packer.ondata = (failure, bytes) => {
    if (failure) throw failure;
    ready.push(bytes);
    length += bytes.length;
  };
  const flags = isWhole ? UTF_8 : UTF_8 | LENGTH_FOLLOWS;
  const blank = { name, flags, deflated, time, crc: 0, length: 0, size: 0 };
  const header = (entry: Described): Bytes => record([[4, 0x04034b50], ...common(entry)], name);
  if (!isWhole) yield header(blank);
  for (const chunk of held.splice(0)) packer.push(chunk);
  for (; !next.done; next = await source.next()) {
    packer.push(next.value);
    yield* ready.splice(0);
  }
  packer.push(new Uint8Array(), true);
  const entry = { ...blank, crc: packer.crc >>> 0, length, size: packer.size };
  if (isWhole) yield header(entry);
  yield* ready;
  const width = Math.max(length, entry.size) >= MOST_32 ? 8 : 4;
  // prettier-ignore
  if (!isWhole) yield record([[4, 0x08074b50], [4, entry.crc], [width, length], [width, entry.size]]);
  return entry;
}

/** An archive of any size, made as it is read. The same entries and time give the same bytes. */
export async function* zipped(
  entries: AsyncIterable<ZipEntry> | Iterable<ZipEntry>,
  now: number,
  onPlaced?: (place: ZipPlace) => void,
): AsyncGenerator<Bytes> {
  const [directory, time] = [[] as Bytes[], dosTime(now)];
  let at = 0;
  for await (const entry of entries) {
    const [start, pieces] = [at, written(entry, time)];
    let next = await pieces.next();
    for (; !next.done; next = await pieces.next()) {
      at += next.value.length;
      yield next.value;
    }
    const { name, length, deflated } = next.value;
    onPlaced?.({ offset: start + 30 + name.length, length, deflated });
    directory.push(directoryEntry(next.value, start));
  }
  const end = directory.reduce((sum, { length }) => sum + length, at);
  yield* directory;
  yield ending(directory.length, at, end);
}
