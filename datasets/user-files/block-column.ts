// Blocks as a column of the engine. Most numbers go there directly, which spares four passes and an array of doubles.
import { type Column, type Format, store, storeIntegers } from '../../core/index.ts';
import { INTEGERS, joined, lengthOf, type Opened, opened } from './block.ts';

/** The loops are functions of their own, so that they are compiled after the first block. */
function rangeOf(codes: Opened['codes']): [number, number] {
  let [least, most] = [codes[0], codes[0]];
  for (let i = 1; i < codes.length; i++) {
    if (codes[i] < least) least = codes[i];
    else if (codes[i] > most) most = codes[i];
  }
  return [least, most];
}

function put(values: Int8Array | Int16Array | Int32Array, at: number, { codes, base }: Opened): void {
  for (let i = 0; i < codes.length; i++) values[at + i] = codes[i] + base;
}

/** Undefined unless all values are integers of up to 32 bits, and none is empty. */
function plainColumn(blocks: readonly Opened[]): Column | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (const { kind, base, codes } of blocks) {
    const [low, high] = kind === INTEGERS ? rangeOf(codes) : [];
    if (!low || !high) return undefined;
    [least, most] = [Math.min(least, base + low), Math.max(most, base + high)];
  }
  return storeIntegers(lengthOf(blocks), { least, most }, (values) => {
    let at = 0;
    for (const block of blocks) {
      put(values, at, block);
      at += block.codes.length;
    }
  });
}

/** `bytes` has at least one block. */
export function columnOfBlocks(bytes: readonly Uint8Array[], format: Format): Column {
  const blocks = bytes.map(opened);
  return (format.type !== 'F' && plainColumn(blocks)) || store(joined(blocks), format);
}
