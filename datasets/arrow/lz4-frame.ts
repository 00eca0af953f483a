// The LZ4 packages that run in a browser read blocks alone, or misplace the block checksums that some writers add.
import { ensure } from '../fields/damage.ts';

const MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 8, 16];

/** Unpacks one block to `output` at `start`, and returns where it ends. A match may reach into earlier blocks. */
function unpackBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let [at, end] = [0, start];
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    ensure(at + literals <= block.length && end + literals <= output.length);
    for (const stop = at + literals; at < stop;) output[end++] = block[at++];
    if (at === block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    const stop = end + lengthFrom(token & 15) + 4;
    ensure(distance > 0 && distance <= end && stop <= output.length);
    for (; end < stop; end++) output[end] = output[end - distance];
  }
  return end;
}

/** Fills `output` exactly, or throws. */
export function unpackLz4Frame(frame: Uint8Array, output: Uint8Array): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.byteLength);
  const flags = frame[4];
  ensure(view.getUint32(0, true) === MAGIC && !(flags & HAS_DICTIONARY));
  let end = 0;
  for (let at = flags & HAS_SIZE ? 15 : 7, header; (header = view.getInt32(at, true));) {
    const block = frame.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    if (header < 0) output.set(block, end);
    end = header < 0 ? end + block.length : unpackBlock(block, output, end);
    at += block.length + (flags & HAS_BLOCK_CHECKSUMS ? 8 : 4);
  }
  ensure(end === output.length);
  return output;
}
