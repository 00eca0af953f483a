// fflate inflates. The directory is read here, since fflate neither streams one chosen part nor checks its sum.
import { Inflate } from 'fflate';
import { type FanfoldError, fault, grouped } from '../../core/index.ts';

const MAX_PARTS = 100_000;
const MAX_PART_BYTES = 2 ** 32;
/** Sheets shrink some 5 to 30 times. A part may exceed the ratio only while it is small. */
const [MAX_RATIO, SMALL_PART_BYTES] = [200, 2 ** 25];
const PACKED_PIECE = 2 ** 14;
const [STORED, DEFLATED] = [0, 8];
const [ENTRY, END, END_64_LOCATOR] = [0x02014b50, 0x06054b50, 0x07064b50];

/** Four tables of CRC-32, to take a word at a time. */
const CRC = new Int32Array(1024);
for (let i = 0; i < CRC.length; i++) {
  let sum = i < 256 ? i : CRC[i - 256];
  for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  CRC[i] = sum;
}

function checksum(bytes: Uint8Array, soFar: number): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = ~soFar;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    sum ^= words.getInt32(at, true);
    sum = CRC[768 + (sum & 255)] ^ CRC[512 + ((sum >>> 8) & 255)] ^ CRC[256 + ((sum >>> 16) & 255)] ^ CRC[sum >>> 24];
  }
  for (; at < bytes.length; at++) sum = CRC[(sum ^ bytes[at]) & 255] ^ (sum >>> 8);
  return ~sum;
}

/** What is wrong inside a part. Whoever reads the part knows where, and makes the diagnostic. */
export class Damage extends Error {}

export function damaged(file: string, problem: string, place = ''): FanfoldError {
  const message = `The workbook is damaged or cut off${place && ` ${place}`}: ${problem}. Fetch or save it again.`;
  return fault('damaged-file', message, { file });
}

interface Entry {
  readonly encrypted: boolean;
  readonly method: number;
  readonly sum: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

/** Part names ignore letter case, and some programs write them as Windows paths. */
function partKey(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

function readDirectory(bytes: Uint8Array, file: string): Map<string, Entry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (u32(end) !== END) if (--end < bytes.length - 2 ** 17) throw new RangeError('no end record');
  const end64 = end >= 20 && u32(end - 20) === END_64_LOCATOR ? u64(end - 12) : undefined;
  const [count, first] = end64 === undefined ? [u16(end + 10), u32(end + 16)] : [u64(end64 + 32), u64(end64 + 48)];
  if (count > MAX_PARTS)
    throw fault('limit', `The zip file has more than the limit of ${grouped(MAX_PARTS)} parts.`, { file });
  const entries = new Map<string, Entry>();
  const decoder = new TextDecoder();
  for (let i = 0, at = first; i < count; i++) {
    if (u32(at) !== ENTRY) throw new RangeError('no entry');
    const nameEnd = at + 46 + u16(at + 28);
    const extrasEnd = nameEnd + u16(at + 30);
    let extra = nameEnd;
    while (extra + 4 <= extrasEnd && u16(extra) !== 1) extra += 4 + u16(extra + 2);
    // Zip64 moves the numbers that are too large into an extra field, in this order.
    let wide = extra - 4;
    const [size, length, header] = [24, 20, 42].map((field) =>
      u32(at + field) === 0xffffffff && extra < extrasEnd ? u64((wide += 8)) : u32(at + field),
    );
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    entries.set(partKey(decoder.decode(bytes.subarray(at + 46, nameEnd))), {
      encrypted: (u16(at + 8) & 1) === 1,
      method: u16(at + 10),
      sum: u32(at + 16) | 0,
      size,
      packed: bytes.subarray(start, start + length),
    });
    at = extrasEnd + u16(at + 32);
  }
  return entries;
}

export class Zip {
  readonly file: string;
  private readonly entries: ReadonlyMap<string, Entry>;
  /** What the parts may still unpack to, so that many small bombs are no better than a large one. */
  private allowance: number;

  constructor(bytes: Uint8Array, file: string) {
    this.file = file;
    this.allowance = 2 * SMALL_PART_BYTES + MAX_RATIO * bytes.length;
    try {
      this.entries = readDirectory(bytes, file);
    } catch (thrown) {
      throw thrown instanceof RangeError ? damaged(file, 'the list of parts at its end is missing or broken') : thrown;
    }
  }

  /** In lower case. */
  get names(): string[] {
    return [...this.entries.keys()];
  }

  has(part: string): boolean {
    return this.entries.has(partKey(part));
  }

  private bomb(): FanfoldError {
    const message = `The workbook unpacks to more than the limit of ${MAX_RATIO} times its size. If it is genuine, save the sheet as CSV.`;
    return fault('limit', message, { file: this.file });
  }

  private readable(part: string): Entry {
    const { file } = this;
    const entry = this.entries.get(partKey(part));
    if (!entry) throw new Damage(`its part ${part} is missing`);
    if (entry.encrypted)
      throw fault('unknown-format', 'The file is a zip archive with a password. Unpack it first.', { file });
    if (entry.method !== STORED && entry.method !== DEFLATED) throw new Damage('it is packed by an unknown method');
    if (entry.size > MAX_PART_BYTES)
      throw fault('limit', `The workbook's part ${part} unpacks to more than the limit of 4 GiB.`, { file });
    if (entry.size > Math.max(SMALL_PART_BYTES, MAX_RATIO * entry.packed.length)) throw this.bomb();
    return entry;
  }

  /** A part's bytes, a piece at a time. Its size and checksum are tested after the last. */
  *pieces(part: string): Generator<Uint8Array> {
    const { method, packed, size, sum } = this.readable(part);
    let piece: Uint8Array;
    const inflater = new Inflate((inflated) => (piece = inflated));
    let [length, found] = [0, 0];
    for (let at = 0; at < packed.length; at += PACKED_PIECE) {
      piece = packed.subarray(at, at + PACKED_PIECE);
      try {
        if (method === DEFLATED) inflater.push(piece, at + PACKED_PIECE >= packed.length);
      } catch {
        throw new Damage('it cannot be unpacked');
      }
      if ((length += piece.length) > size) throw new Damage('it unpacks to more than its stated size');
      if ((this.allowance -= piece.length) < 0) throw this.bomb();
      found = checksum(piece, found);
      yield piece;
    }
    if (length !== size || found !== sum) throw new Damage('its checksum is wrong');
  }
}
