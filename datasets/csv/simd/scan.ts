import { byteAt, CELLS, origin, STOPS, width, windowEnd } from './block';

const LF = 10;
const CR = 13;
const BLANK = 32;
const QUOTE = 34;

/** Where the first line starts that `scanLines` did not take. */
export let scannedTo: i32 = 0;
let hasDoubled = false;

/** A bit for each of 64 bytes that equals the one in `wanted`. */
function bitsOf(address: i32, wanted: v128): u64 {
  return (
    u64(i8x16.bitmask(i8x16.eq(v128.load(address), wanted))) |
    (u64(i8x16.bitmask(i8x16.eq(v128.load(address, 16), wanted))) << 16) |
    (u64(i8x16.bitmask(i8x16.eq(v128.load(address, 32), wanted))) << 32) |
    (u64(i8x16.bitmask(i8x16.eq(v128.load(address, 48), wanted))) << 48)
  );
}

/** Sets the bits from each odd one up to the next. */
function spans(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** Lists the positions of some bits. It writes up to three too many, to spare a branch for each. */
function listStops(list: i32, bits: u64, at: i32): void {
  for (; bits; list += 16) {
    store<i32>(list, at + i32(ctz(bits)));
    store<i32>(list, at + i32(ctz((bits &= bits - 1))), 4);
    store<i32>(list, at + i32(ctz((bits &= bits - 1))), 8);
    store<i32>(list, at + i32(ctz((bits &= bits - 1))), 12);
    bits &= bits - 1;
  }
}

function hasValue(from: i32, to: i32, delimiter: i32): bool {
  for (let at = from; at < to; at++) {
    const byte = byteAt(origin + at);
    if (byte !== delimiter && byte !== BLANK && byte !== QUOTE) return true;
  }
  return false;
}

/**
 * Scans up to `most` lines that have all their fields, some value, and quotes only around whole fields. It takes 64
 * bytes at a time, as masks with a bit for each. `first` is the first line's record in the block. Returns their number.
 */
export function scanLines(start: i32, delimiter: i32, first: i32, most: i32): i32 {
  let lines = 0;
  let count = 0;
  // What the last 64 bytes ended with.
  let lastInside: u64 = 0;
  let lastClosing: u64 = 0;
  let lastStop: u64 = 1;
  let lastReturn: u64 = 0;
  scannedTo = start;
  hasDoubled = false;
  for (let at = start; windowEnd - at > 0; at += 64) {
    const address = origin + at;
    const quotes = inline.always(bitsOf(address, i8x16.splat(i8(QUOTE))));
    const returns = inline.always(bitsOf(address, i8x16.splat(i8(CR))));
    const feeds = inline.always(bitsOf(address, i8x16.splat(i8(LF))));
    let stops = inline.always(bitsOf(address, i8x16.splat(i8(delimiter)))) | returns | feeds;
    let strays: u64 = 0;
    if (quotes | lastInside | lastClosing) {
      const inside = inline.always(spans(quotes)) ^ lastInside;
      const opening = quotes & inside;
      const closing = quotes & ~inside;
      const afterClosing = (closing << 1) | lastClosing;
      stops &= ~inside;
      strays = (opening & ~((stops << 1) | lastStop | afterClosing)) | (afterClosing & ~(stops | opening));
      if (opening & afterClosing) hasDoubled = true;
      lastInside = u64(i64(inside) >> 63);
      lastClosing = closing >> 63;
    }
    lastStop = stops >> 63;
    stops &= ~(feeds & ((returns << 1) | lastReturn));
    lastReturn = returns >> 63;
    inline.always(listStops(STOPS + 4 * count, stops, at));

    const beforeStray = ~strays & (strays - 1);
    for (let ends = stops & (returns | feeds) & beforeStray; ends; ends &= ends - 1) {
      const end = at + i32(ctz(ends));
      const isFull = count + i32(popcnt(stops & (ends ^ (ends - 1)))) === (lines + 1) * width;
      if (!isFull || windowEnd - end < 2 || !inline.always(hasValue(scannedTo, end, delimiter))) return lines;
      store<i32>(CELLS + 8 * width * (first + lines), scannedTo);
      scannedTo = end + 1 + i32(load<u16>(origin + end) === CR + (LF << 8));
      if (++lines === most) return lines;
    }
    if (strays) break;
    count += i32(popcnt(stops));
  }
  return lines;
}

/** Fills in one column's cells for the lines that were just scanned. A column that is not used costs nothing more. */
export function cutColumn(column: i32, first: i32, lines: i32): void {
  let cell = CELLS + 8 * (width * first + column);
  let stop = STOPS + 4 * column;
  for (let line = 0; line < lines; line++, cell += 8 * width, stop += 4 * width) {
    let from = column ? load<i32>(stop - 4) + 1 : load<i32>(cell);
    let to = load<i32>(stop);
    const byte = byteAt(origin + from);
    if (byte === QUOTE) {
      let at = ++from;
      to--;
      if (hasDoubled) {
        while (byteAt(origin + at) !== QUOTE) at++;
        if (at < to) to = ~to;
      }
    } else if (byte === BLANK) {
      let at = from;
      while (at < to && byteAt(origin + at) === BLANK) at++;
      if (at === to) to = from;
    }
    store<i32>(cell, from);
    store<i32>(cell, to, 4);
  }
}
