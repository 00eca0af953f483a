// The memory in which a block of records is read. It never grows, and only the cache of texts outlasts a block.
export const WINDOW_BYTES: i32 = 1 << 17;
export const MAX_FIELDS: i32 = 1 << 15;
/** A load may reach this far past either end of the window. */
const MARGIN: i32 = 64;

/** A copy of a stretch of the file. */
export const WINDOW: i32 = (1 << 12) + MARGIN;
/** The positions of the delimiters and line ends in it. */
export const STOPS: i32 = WINDOW + WINDOW_BYTES + MARGIN;
/** As `Scanner.cells`. */
export const CELLS: i32 = STOPS + 4 * (WINDOW_BYTES + 2 * MARGIN);
/** One column's numbers, as doubles. */
export const VALUES: i32 = CELLS + 8 * MAX_FIELDS;
/** The same as integers, or its texts' codes. */
export const INTEGERS: i32 = VALUES + 8 * MAX_FIELDS;
export const CACHE: i32 = INTEGERS + 4 * MAX_FIELDS;

/** A mask that is loaded `n` bytes further on has its last `n` lanes set, for `n` from -16 to 32. */
export const EDGE = memory.data<i64>([0, 0, 0, 0, -1, -1, -1, -1]) + 16;

/** Positions count from the file's start. Adding this gives an address. */
export let origin: i32 = 0;
export let windowEnd: i32 = 0;
/** The fields of a record. */
export let width: i32 = 0;

export function setWindow(from: i32, to: i32, fields: i32): void {
  origin = WINDOW - from;
  windowEnd = to;
  width = fields;
}

/** Whether a field ends in the window, and has no doubled quotes. */
export function isAtHand(to: i32): bool {
  return u32(to) <= u32(windowEnd);
}

export function byteAt(address: i32): i32 {
  return load<u8>(address);
}
