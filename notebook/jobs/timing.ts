// The usual schedules as a form has them, and as cron writes them.

export type Repeat = 'hour' | 'day' | 'week' | 'month' | 'cron';

/** It keeps the choices of every kind, so that trying another kind loses none. */
export interface Timing {
  repeat: Repeat;
  /** HH:MM. An hourly schedule takes only its minutes. */
  time: string;
  /** Sunday is 0. */
  weekdays: readonly number[];
  /** 1 to 31, or L for the last. */
  day: string;
  cron: string;
}

function weekdaysIn(field: string): number[] | undefined {
  if (!/^[0-7](-[0-7])?(,[0-7](-[0-7])?)*$/.test(field)) return undefined;
  const ranges = field.split(',').map((range) => range.split('-').map(Number));
  if (ranges.some(([first, last = first]) => last < first)) return undefined;
  const days = ranges.flatMap(([first, last = first]) =>
    Array.from({ length: last - first + 1 }, (_, at) => (first + at) % 7),
  );
  return [...new Set(days)].sort();
}

/** What the form cannot say stays a cron expression. */
export function timingOf(cron: string): Timing {
  const raw: Timing = { repeat: 'cron', time: '06:00', weekdays: [1], day: '1', cron };
  const [, minute, hour, day, weekday] =
    /^([0-5]?\d) (\*|[01]?\d|2[0-3]) (\*|L|[1-9]|[12]\d|3[01]) \* (\S+)$/.exec(cron.trim()) ?? ([] as string[]);
  if (!minute) return raw;
  const timed = { ...raw, time: `${hour.replace('*', '6').padStart(2, '0')}:${minute.padStart(2, '0')}` };
  if (day === '*' && weekday === '*') return { ...timed, repeat: hour === '*' ? 'hour' : 'day' };
  if (hour === '*') return raw;
  if (weekday === '*') return { ...timed, repeat: 'month', day };
  const weekdays = weekdaysIn(weekday);
  return day === '*' && weekdays ? { ...timed, repeat: 'week', weekdays } : raw;
}

/** Throws what is still to be filled in. */
export function cronOf({ repeat, time, weekdays, day, cron }: Timing): string {
  if (repeat === 'cron' && !cron.trim()) throw new Error('Write a cron expression.');
  if (repeat === 'cron') return cron.trim();
  if (!/^\d\d:\d\d$/.test(time)) throw new Error('Give the time of day.');
  if (repeat === 'week' && !weekdays.length) throw new Error('Choose at least one day of the week.');
  const [hour, minute] = time.split(':').map(Number);
  const days = weekdays
    .toSorted()
    .join()
    .replace(/^1,2,3,4,5$/, '1-5');
  return `${minute} ${repeat === 'hour' ? '*' : hour} ${repeat === 'month' ? day : '*'} * ${repeat === 'week' ? days : '*'}`;
}
