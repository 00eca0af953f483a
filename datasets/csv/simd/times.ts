import { byteAt, CELLS, isAtHand, origin, VALUES, width } from './block';

const BLANK = 32;
const POINT = 46;
const ZERO = 48;
const COLON = 58;
const T = 84;
const Z = 90;
const TENTHS_PER_DAY: f64 = 864_000;
const MONTH_STARTS = memory.data<i16>([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]);

function digitAt(address: i32): u32 {
  return byteAt(address) - ZERO;
}

function pairAt(address: i32): u32 {
  return 10 * digitAt(address) + digitAt(address + 1);
}

/** A bit for each of 16 bytes that does not suit 0000-00-00?00:00. */
function misfits(address: i32): i32 {
  const least = i8x16(48, 48, 48, 48, 45, 48, 48, 45, 48, 48, 0, 48, 48, 58, 48, 48);
  const range = i8x16(9, 9, 9, 9, 0, 9, 9, 0, 9, 9, 127, 9, 9, 0, 5, 9);
  return i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(address), least), range));
}

/** The day number, or -1. */
function dayAt(address: i32): i32 {
  const year = 100 * pairAt(address) + pairAt(address + 2);
  const month = pairAt(address + 5);
  if (year === 0 || month - 1 > 11) return -1;
  const leap = u32(year % 4 === 0) & (u32(year % 100 !== 0) | u32(year % 400 === 0));
  const start = load<u16>(MONTH_STARTS + 2 * month - 2) + (leap & u32(month > 2));
  const next = load<u16>(MONTH_STARTS + 2 * month) + (leap & u32(month > 1));
  const day = pairAt(address + 8) - 1;
  const past = year - 1;
  return day < next - start ? 365 * year + past / 4 - past / 100 + past / 400 + start + day : -1;
}

/** The tenths of a second since midnight, or -1. It takes none that would be cut. */
function clockAt(address: i32, end: i32): i32 {
  const hour = pairAt(address);
  let tenths = 36_000 * hour + 600 * pairAt(address + 3);
  let at = address + 5;
  if (end - at >= 3 && byteAt(at) === COLON && digitAt(at + 1) <= 5 && digitAt(at + 2) <= 9) {
    tenths += 10 * pairAt(at + 1);
    at += 3;
    if (end - at >= 2 && byteAt(at) === POINT && digitAt(at + 1) <= 9) {
      tenths += digitAt(at + 1);
      for (at += 2; at < end && byteAt(at) === ZERO;) at++;
    }
  }
  return hour < 24 && (at === end || (at + 1 === end && byteAt(at) === Z)) ? tenths : -1;
}

function timeAt(address: i32, length: i32, inDays: bool): f64 {
  const hasClock = length >= 16 && length <= 40 && (byteAt(address + 10) === BLANK || byteAt(address + 10) === T);
  if (hasClock ? misfits(address) : length !== 10 || misfits(address) & 0x3ff) return Infinity;
  const day = inline.always(dayAt(address));
  const tenths = hasClock ? inline.always(clockAt(address + 11, address + length)) : 0;
  if (day < 0 || tenths < 0 || (inDays && tenths > 0)) return Infinity;
  return inDays ? day : day * TENTHS_PER_DAY + tenths;
}

/**
 * Reads ISO dates and timestamps into `VALUES`, as tenths of a second or, if none has a time of day, `inDays`. An empty
 * field gives NaN, and any other infinity. Returns how many others there are.
 */
export function readTimes(column: i32, records: i32, inDays: bool): i32 {
  let others = 0;
  for (let record = 0, cell = CELLS + 8 * column; record < records; record++, cell += 8 * width) {
    const from = load<i32>(cell);
    const to = load<i32>(cell, 4);
    const value = from === to ? NaN : isAtHand(to) ? inline.always(timeAt(origin + from, to - from, inDays)) : Infinity;
    others += i32(value === Infinity);
    store<f64>(VALUES + 8 * record, value);
  }
  return others;
}
