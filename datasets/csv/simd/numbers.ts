import { byteAt, CELLS, isAtHand, lanes, origin, VALUES, width } from './block';

const MINUS = 45;
const ZERO = 48;
const POWERS = memory.data<f64>([1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15]);

/** Before and after the decimal mark, among the numbers that `readNumbers` last read. */
export let mostDigits: i32 = 0;
export let mostPlaces: i32 = 0;

/** Joins 16 digits into twos, fours and eights. */
function valueOf(digits: v128): i64 {
  const twos = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(twos, i16x8(100, 1, 100, 1, 100, 1, 100, 1));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i16x8(10000, 1, 10000, 1, 0, 0, 0, 0));
  return i64(i32x4.extract_lane(eights, 0)) * 100_000_000 + i32x4.extract_lane(eights, 1);
}

/**
 * Reads numbers such as -12.5 into `VALUES`, scaled to `decimals`, which is right only if none has more. An empty
 * field gives NaN, and any other infinity. Returns how many others there are.
 */
export function readNumbers(column: i32, records: i32, mark: i32, decimals: i32): i32 {
  let others = 0;
  let digitsSoFar = 0;
  let placesSoFar = 0;
  for (let record = 0, cell = CELLS + 8 * column; record < records; record++, cell += 8 * width) {
    const from = load<i32>(cell);
    const to = load<i32>(cell, 4);
    let value: f64 = from === to ? NaN : Infinity;
    if (isAtHand(to) && from < to) {
      const minus = i32(byteAt(origin + from) === MINUS);
      const length = to - from - minus;
      // The field ends in the last lane, and the lanes before it become zeros.
      const isOwn = i8x16.gt_s(lanes(), i8x16.splat(i8(15 - length)));
      const text = v128.load(origin + to - 16);
      const markLane = 31 - clz(i8x16.bitmask(v128.and(isOwn, i8x16.eq(text, i8x16.splat(i8(mark))))));
      const places = (15 - markLane) & 15;
      const whole = length - places - i32(markLane >= 0);
      // The digits before the mark move up into its place.
      const sources = i8x16.add(lanes(), i8x16.le_s(lanes(), i8x16.splat(i8(markLane))));
      const digits = i8x16.swizzle(v128.and(isOwn, i8x16.sub(text, i8x16.splat(i8(ZERO)))), sources);
      const isCode = i32(whole > 1) & i32(byteAt(origin + from + minus) === ZERO);
      const hasOther = v128.any_true(i8x16.sub_sat_u(digits, i8x16.splat(9)));
      if (length <= 16 && whole > 0 && markLane < 15 && !isCode && !hasOther) {
        const units = (inline.always(valueOf(digits)) ^ -minus) + minus;
        value = f64(units) * load<f64>(POWERS + 8 * ((decimals - places) & 15));
        digitsSoFar = max(digitsSoFar, whole);
        placesSoFar = max(placesSoFar, places);
      } else others++;
    } else if (from !== to) others++;
    store<f64>(VALUES + 8 * record, value);
  }
  mostDigits = digitsSoFar;
  mostPlaces = placesSoFar;
  return others;
}
