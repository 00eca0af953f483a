// Finds the texts of one dictionary in another by their bytes, so that none becomes a string.
import type { Dictionary, PackedTexts } from './dictionary.ts';

/** Differs from one process to the next, so that no file's texts can be made to collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

const tables = new WeakMap<Dictionary, Int32Array>();

/** A pass of its own, so that the processor can wait for many slots of a table at once in the next. */
function hashesOf({ bytes, offsets }: PackedTexts): Int32Array {
  const hashes = new Int32Array(offsets.length - 1);
  for (let code = 0; code < hashes.length; code++) {
    let hash = SEED;
    for (let at = offsets[code], end = offsets[code + 1]; at < end; at++)
      hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hashes[code] = hash ^ (hash >>> 13);
  }
  return hashes;
}

/** Open addressing. A slot has a code in the bits that address it, and the rest of the text's hash above them. */
function tableOf(dictionary: Dictionary): Int32Array {
  const known = tables.get(dictionary);
  if (known) return known;
  const hashes = hashesOf(dictionary.packed);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * dictionary.size)));
  const mask = table.length - 1;
  for (let code = 1; code < hashes.length; code++) {
    let slot = hashes[code] & mask;
    while (table[slot]) slot = (slot + 1) & mask;
    table[slot] = (hashes[code] & ~mask) | code;
  }
  tables.set(dictionary, table);
  return table;
}

function areEqual(a: PackedTexts, code: number, b: PackedTexts, other: number): boolean {
  const [from, otherFrom] = [a.offsets[code], b.offsets[other]];
  const length = a.offsets[code + 1] - from;
  if (length !== b.offsets[other + 1] - otherFrom) return false;
  for (let i = 0; i < length; i++) if (a.bytes[from + i] !== b.bytes[otherFrom + i]) return false;
  return true;
}

/** For each code of `from`, the code of the same text in `to`, or else 0. */
export function codesIn(from: Dictionary, to: Dictionary): Int32Array {
  const [table, ours, theirs] = [tableOf(to), from.packed, to.packed];
  const mask = table.length - 1;
  const codes = hashesOf(ours);
  codes[0] = 0;
  for (let code = 1; code < codes.length; code++) {
    const hash = codes[code];
    let slot = hash & mask;
    while (table[slot] && ((table[slot] ^ hash) & ~mask || !areEqual(ours, code, theirs, table[slot] & mask)))
      slot = (slot + 1) & mask;
    codes[code] = table[slot] & mask;
  }
  return codes;
}
