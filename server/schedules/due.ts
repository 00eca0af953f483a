// The rule for times that have passed: which of them run, and which are given up.
import { type Definition } from './shapes.ts';
import { type Timetable } from './timetable.ts';

/** A time that is met within this is not late, so that a restart loses none. */
export const GRACE_MINUTES = 5;
/** Counting on would hold up the store's other writers. */
const MOST_COUNTED = 100;

export interface Missed {
  readonly first: number;
  readonly last: number;
  /** Undefined if there are too many to count. */
  readonly count?: number;
}

export interface Due {
  /** The earliest first. */
  readonly times: readonly number[];
  readonly missed?: Missed;
}

/** The times from `first`, which is one, up to `until` itself. */
export function missedBetween(timetable: Timetable, first: number, until: number): Missed | undefined {
  if (first > until) return undefined;
  const later = timetable.following(first, MOST_COUNTED, until);
  if (later.length < MOST_COUNTED) return { first, last: later.at(-1) ?? first, count: later.length + 1 };
  return { first, last: timetable.latest(until, 1)[0] };
}

/** `first` is the earliest time that has not been dealt with, and is not after `now`. */
export function dueTimes(
  timetable: Timetable,
  { missed, catchUp }: Pick<Definition, 'missed' | 'catchUp'>,
  first: number,
  now: number,
): Due {
  const most = missed === 'all' ? catchUp : 1;
  const passed = [first, ...timetable.following(first, most, now)];
  const latest = passed.length > most ? timetable.latest(now, most) : passed;
  const times = latest.filter((time) => missed !== 'none' || now - time <= GRACE_MINUTES * 60_000);
  return { times, missed: missedBetween(timetable, first, times.length ? times[0] - 1 : now) };
}
