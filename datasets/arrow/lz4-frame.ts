// The LZ4 packages that run in a browser read blocks alone, or misplace the block checksums that some writers add.
import { ensure } from '../fields/damage.ts';

const MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 8, 16];

/** Unpacks one block to `output` at `start`, and returns where it ends. A match may reach into earlier blocks. */
function unpackBlock(block: Uint8Array, output: Uint8Array | undefined, start: number): number {
  let [at, end] = [0, start];
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    ensure(at + literals <= block.length);
    for (let i = 0; output && i < literals; i++) output[end + i] = block[at + i];
    at += literals;
    end += literals;
    if (at === block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    const stop = end + lengthFrom(token & 15) + 4;
    ensure(distance > 0 && distance <= end && stop <= (output?.length ?? Infinity));
    for (; output && end < stop; end++) output[end] = output[end - distance];
    end = stop;
  }
  return end;
}

/** Returns the unpacked size. If `output` is given, it is filled exactly. */
export function unpackLz4Frame(frame: Uint8Array, output?: Uint8Array): number {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.byteLength);
  const flags = frame[4];
  ensure(view.getUint32(0, true) === MAGIC && !(flags & HAS_DICTIONARY));
  let end = 0;
  for (let at = flags & HAS_SIZE ? 15 : 7, header; (header = view.getInt32(at, true));) {
    const block = frame.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    if (header < 0) output?.set(block, end);
    end = header < 0 ? end + block.length : unpackBlock(block, output, end);
    at += block.length + (flags & HAS_BLOCK_CHECKSUMS ? 8 : 4);
  }
  ensure(end === (output?.length ?? end));
  return end;
}
