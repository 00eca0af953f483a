import { INTEGERS, VALUES } from './block';

/** Of the numbers that `narrowNumbers` last saw. */
export let least: f64 = 0;
export let most: f64 = 0;

/** Finds the ends of the first numbers in `VALUES`, and copies them to `INTEGERS`. Returns whether any is empty. */
export function narrowNumbers(count: i32): bool {
  let lows = f64x2.splat(Infinity);
  let highs = f64x2.splat(-Infinity);
  let empties = i64x2.splat(0);
  // They go in pairs, so the first may have to stand in for one more.
  if (count & 1) store<f64>(VALUES + 8 * count, load<f64>(VALUES));
  for (let i = 0; i < count; i += 2) {
    const pair = v128.load(VALUES + 8 * i);
    lows = f64x2.pmin(lows, pair);
    highs = f64x2.pmax(highs, pair);
    empties = v128.or(empties, f64x2.ne(pair, pair));
    v128.store64_lane(INTEGERS + 4 * i, i32x4.trunc_sat_f64x2_s_zero(pair), 0);
  }
  least = min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1));
  most = max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1));
  return v128.any_true(empties);
}
