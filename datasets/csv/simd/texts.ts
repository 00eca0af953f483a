// A cache in front of the columns' dictionaries. An entry has a text, its column and its code.
import { CACHE, CELLS, EDGE, INTEGERS, isAtHand, origin, width } from './block';

const BLANK: i8 = 32;
const LONGEST = 32;
const OWNER = LONGEST;
const CODE = OWNER + 8;
const ENTRY_BYTES = 64;
const ENTRY_BITS = 13;
const GOLDEN_RATIO: u64 = (u64(0x9e3779b1) << 32) | 0x7f4a7c15;

/** The entry that waits for its code, or 0. */
let waiting: i32 = 0;

/** A blank becomes 0, like the lanes beyond the text. */
function keyOf(address: i32, length: i32, blanks: v128): v128 {
  return v128.andnot(v128.xor(v128.load(address), blanks), v128.load(EDGE + 16 - length));
}

function entryOf(head: v128, tail: v128, owner: u64): i32 {
  const both = i64x2.add(head, i64x2.shl(tail, 1));
  let hash = (u64(i64x2.extract_lane(both, 0)) + owner) * GOLDEN_RATIO;
  hash = (hash ^ (hash >> 32) ^ u64(i64x2.extract_lane(both, 1))) * GOLDEN_RATIO;
  return CACHE + ENTRY_BYTES * i32(hash >> (64 - ENTRY_BITS));
}

/**
 * Writes codes into `INTEGERS` from record `first` on, and returns the record whose text it does not know. `rememberText`
 * must then give that one's code. `id` is not 0, and no other column has ever had it.
 */
export function codeTexts(column: i32, first: i32, records: i32, id: f64): i32 {
  const owner = u64(id);
  const blanks = i8x16.splat(BLANK);
  waiting = 0;
  for (let record = first, cell = CELLS + 8 * (width * first + column); record < records; record++, cell += 8 * width) {
    const from = load<i32>(cell);
    const to = load<i32>(cell, 4);
    if (!isAtHand(to) || to - from > LONGEST) return record;
    const head = inline.always(keyOf(origin + from, to - from, blanks));
    const tail = inline.always(keyOf(origin + from + 16, to - from - 16, blanks));
    const entry = inline.always(entryOf(head, tail, owner));
    const differs = v128.or(v128.xor(head, v128.load(entry)), v128.xor(tail, v128.load(entry, 16)));
    if (v128.any_true(differs) || load<u64>(entry, OWNER) !== owner) {
      v128.store(entry, head);
      v128.store(entry, tail, 16);
      store<u64>(entry, owner, OWNER);
      waiting = entry;
      return record;
    }
    store<i32>(INTEGERS + 4 * record, load<i32>(entry, CODE));
  }
  return records;
}

export function rememberText(record: i32, code: i32): void {
  store<i32>(INTEGERS + 4 * record, code);
  if (waiting) store<i32>(waiting, code, CODE);
}
