import { decompress } from 'fzstd';

/** Unpacks into `length` bytes, whatever the data says of its own size. */
export function unzstd(packed: Uint8Array, length: number): Uint8Array {
  // fzstd compares its output with a number, which would otherwise make a string of every byte.
  return decompress(packed, Object.defineProperty(new Uint8Array(length), 'valueOf', { value: () => NaN }));
}
