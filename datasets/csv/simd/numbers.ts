import { byteAt, CELLS, EDGE, isAtHand, origin, VALUES, width } from './block';

const MINUS = 45;
const ZERO = 48;
const POWERS = memory.data<f64>([1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15]);
const LANES = memory.data<u8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
/** Four bytes of each: the digit 0, the number 9, and the factors that join digits into twos, fours and eights. */
const CONSTANTS = memory.data<u32>([0x30303030, 0x09090909, 0x0a010a01, 0x00010064, 0x00012710]);

/** Before and after the decimal mark, among the numbers that `readNumbers` last read. */
export let mostDigits: i32 = 0;
export let mostPlaces: i32 = 0;

/**
 * Reads numbers such as -12.5 into `VALUES`, scaled to `decimals`, which is right only if none has more. An empty
 * field gives NaN, and any other infinity. Returns how many others there are.
 */
export function readNumbers(column: i32, records: i32, mark: i32, decimals: i32): i32 {
  // What is loaded stays in a register, while a literal vector would be built anew for each record.
  const zeros = v128.load32_splat(CONSTANTS);
  const nines = v128.load32_splat(CONSTANTS, 4);
  const byTen = v128.load32_splat(CONSTANTS, 8);
  const byHundred = v128.load32_splat(CONSTANTS, 12);
  const byTenThousand = v128.load32_splat(CONSTANTS, 16);
  const lanes = v128.load(LANES);
  const marks = i8x16.splat(i8(mark));
  const start = origin;
  const step = 8 * width;
  let others = 0;
  let digitsSoFar = 0;
  let placesSoFar = 0;
  let cell = CELLS + 8 * column;
  for (let value = VALUES, end = VALUES + 8 * records; value < end; value += 8, cell += step) {
    const from = load<i32>(cell);
    const to = load<i32>(cell, 4);
    if (from === to) {
      store<f64>(value, NaN);
      continue;
    }
    store<f64>(value, Infinity);
    others++;
    if (!isAtHand(to)) continue;
    const minus = i32(byteAt(start + from) === MINUS);
    const length = to - from - minus;
    if (length > 16) continue;
    // The field ends in the last lane, and the lanes before it become zeros.
    const isOwn = v128.load(EDGE + length);
    const text = v128.and(isOwn, v128.load(start + to - 16));
    const afterMark = 32 - clz(i8x16.bitmask(i8x16.eq(text, marks)));
    const places = -afterMark & 15;
    const whole = length - places - i32(afterMark > 0);
    // The digits before the mark move up into its place.
    const sources = i8x16.add(lanes, v128.not(v128.load(EDGE + 16 - afterMark)));
    const digits = i8x16.swizzle(v128.and(isOwn, i8x16.sub(text, zeros)), sources);
    if (v128.any_true(i8x16.sub_sat_u(digits, nines))) continue;
    // A digit must come before the mark and after it, and a leading zero makes a code.
    if (whole < 1 || afterMark === 16 || i32(whole > 1) & i32(byteAt(start + from + minus) === ZERO)) continue;

    const twos = i16x8.shr_u(i16x8.mul(digits, byTen), 8);
    const fours = i32x4.dot_i16x8_s(twos, byHundred);
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), byTenThousand);
    const units = i64(i32x4.extract_lane(eights, 0)) * 100_000_000 + i32x4.extract_lane(eights, 1);
    store<f64>(value, f64(minus ? -units : units) * load<f64>(POWERS + 8 * ((decimals - places) & 15)));
    others--;
    if (whole > digitsSoFar) digitsSoFar = whole;
    if (places > placesSoFar) placesSoFar = places;
  }
  mostDigits = digitsSoFar;
  mostPlaces = placesSoFar;
  return others;
}
