// Phrases such as "end of last month". Times here are a wall clock's, held as milliseconds in UTC.
import { quoted, TENTHS_PER_DAY, UNIX_EPOCH_DAY } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';

const MILLISECONDS = { minute: 60_000, hour: 3_600_000, day: 86_400_000, week: 604_800_000 };
const MONTHS = { month: 1, quarter: 3, year: 12 };
const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const A_MONDAY = Date.UTC(1970, 0, 5);
const TENTH = 100;
const STEPS: Readonly<Record<string, number>> = { last: -1, this: 0, next: 1, yesterday: -1, today: 0, tomorrow: 1 };

export type Unit = keyof typeof MILLISECONDS | keyof typeof MONTHS;
export type Part = Exclude<Unit, 'minute' | 'hour'>;

export interface Reckoned {
  readonly time: number;
  /** The period that the phrase names, which says how a text or a number shows it. */
  readonly unit: Unit;
  /** Whether it asks for the period's start or end, which has a time of day. */
  readonly isEdge: boolean;
  /** Set by "month of", and the like. */
  readonly part?: Part;
}

const UNIT = '(minute|hour|day|week|month|quarter|year)';
const AMOUNT = `(\\d{1,4}|an?) ${UNIT}s?`;
const PHRASE = new RegExp(
  `^(?:(day|week|month|quarter|year) of )?(?:(start|end) of )?([a-z\\d ]+?)((?: ?[+-] ?${AMOUNT})*)$`,
);

/** The 31st, moved to a shorter month, is that month's last day. */
function moved(time: number, count: number, unit: Unit): number {
  if (unit in MILLISECONDS) return time + count * MILLISECONDS[unit as keyof typeof MILLISECONDS];
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + count * MONTHS[unit as keyof typeof MONTHS] + 1, 0);
  return date.setUTCDate(Math.min(day, date.getUTCDate()));
}

function startOf(time: number, unit: Unit): number {
  if (unit in MILLISECONDS) {
    const length = MILLISECONDS[unit as keyof typeof MILLISECONDS];
    return A_MONDAY + Math.floor((time - A_MONDAY) / length) * length;
  }
  const date = new Date(startOf(time, 'day'));
  return date.setUTCMonth(date.getUTCMonth() - (date.getUTCMonth() % MONTHS[unit as keyof typeof MONTHS]), 1);
}

function countOf(amount: string): number {
  return amount.startsWith('a') ? 1 : Number(amount);
}

function baseOf(words: string, now: number): Pick<Reckoned, 'time' | 'unit'> | undefined {
  const today = startOf(now, 'day');
  if (words === 'now') return { time: now, unit: 'minute' };
  if (/^(yesterday|today|tomorrow)$/.test(words)) return { time: moved(today, STEPS[words], 'day'), unit: 'day' };
  const period = new RegExp(`^(last|this|next) ${UNIT}$`).exec(words);
  if (period) {
    const unit = period[2] as Unit;
    return { time: moved(startOf(now, unit), STEPS[period[1]], unit), unit };
  }
  const weekday = new RegExp(`^(last|next) (${WEEKDAYS.join('|')})$`).exec(words);
  if (weekday) {
    const [step, thisWeeks] = [STEPS[weekday[1]], moved(startOf(now, 'week'), WEEKDAYS.indexOf(weekday[2]), 'day')];
    return { time: Math.sign(thisWeeks - today) === step ? thisWeeks : moved(thisWeeks, step, 'week'), unit: 'day' };
  }
  const distance = new RegExp(`^${AMOUNT} ago$`).exec(words) ?? new RegExp(`^in ${AMOUNT}$`).exec(words);
  if (!distance) return undefined;
  const [unit, sign] = [distance[2] as Unit, words.endsWith('ago') ? -1 : 1];
  return { time: moved(unit === 'minute' || unit === 'hour' ? now : today, sign * countOf(distance[1]), unit), unit };
}

export function reckon(phrase: string, now: number): Reckoned {
  const words = phrase.trim().toLowerCase().replace(/\s+/g, ' ');
  const [, part, edge, middle = '', shifts = ''] = (PHRASE.exec(words) ?? []) as (string | undefined)[];
  const base = baseOf(middle, now);
  const bad = (why: string): Error => refused('malformed', 'bad-relative', `${quoted(phrase)} ${why}.`);
  if (!base)
    throw bad(
      'is not a relative date such as yesterday, 7 days ago, last month, end of last quarter or today - 1 year',
    );
  // An end is moved as the start of the next period, so that a month's end stays one.
  let time = edge ? moved(startOf(base.time, base.unit), edge === 'end' ? 1 : 0, base.unit) : base.time;
  for (const [, sign, amount, unit] of shifts.matchAll(new RegExp(`([+-]) ?${AMOUNT}`, 'g')))
    time = moved(time, Number(`${sign}1`) * countOf(amount), unit as Unit);
  if (edge === 'end') time -= TENTH;
  const year = new Date(time).getUTCFullYear();
  if (!(year >= 1 && year <= 9999)) throw bad('is outside the years 1 to 9999');
  return { time, unit: base.unit, isEdge: edge !== undefined, part: part as Part | undefined };
}

/** As the engine holds a time. */
export function timeValue(time: number): number {
  return Math.floor(time / TENTH) + UNIX_EPOCH_DAY * TENTHS_PER_DAY;
}
