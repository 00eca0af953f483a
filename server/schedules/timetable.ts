// When a cron expression is due in a time zone. Times are milliseconds since 1970.
import { Cron, CronPattern } from 'croner';
import { advice, nearest, quoted } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';
import { gapEnd } from './clock-gap.ts';

const SECOND = 1000;
/** So many times are looked at for the shortest gap. */
const SAMPLE = 200;
/** So that `30 2,14 * * *` meets a clock change as `30 2 * * *` does. */
const RULE = { fixedTimeRule: 'no-wildcard' } as const;

function clockIn(timeZone: string): Intl.DateTimeFormat {
  try {
    // An offset is no zone: it would be an hour out for half of the year.
    if (/^[a-z]/i.test(timeZone)) return new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    // It is refused below.
  }
  const zones = Intl.supportedValuesOf('timeZone');
  const near = zones.find((zone) => zone.toLowerCase().endsWith(`/${timeZone.toLowerCase()}`));
  const message = `${quoted(timeZone)} is not a time zone such as Europe/Berlin or UTC.`;
  throw refused('malformed', 'bad-zone', message + advice(near ?? nearest(timeZone, zones), []));
}

function cronOf(text: string, timezone: string): Cron {
  const bad = (why: string): Error =>
    refused('malformed', 'bad-cron', `${quoted(text)} is not a cron expression such as 0 6 * * MON-FRI: ${why}.`);
  // The library would take it for a date.
  if (text.includes(':')) throw bad('write the minute, then the hour, without a colon');
  if (!text.trim()) throw bad('it is empty');
  try {
    return new Cron(text, { ...RULE, timezone });
  } catch (thrown) {
    const why = (thrown as Error).message.replace(/^Cron\w*: |\.$/g, '');
    throw bad(why[0].toLowerCase() + why.slice(1));
  }
}

export class Timetable {
  private readonly text: string;
  private readonly clock: Intl.DateTimeFormat;
  private readonly cron: Cron;
  /** The same on a clock that does not change. */
  private readonly steady: Cron;
  private readonly isFixedTime: boolean;

  constructor({ cron, timeZone }: { readonly cron: string; readonly timeZone: string }) {
    [this.text, this.clock] = [cron, clockIn(timeZone)];
    this.cron = cronOf(cron, timeZone);
    this.steady = new Cron(cron, { utcOffset: 0 });
    this.isFixedTime = new CronPattern(cron, undefined, RULE).isFixedTime;
  }

  get description(): string {
    return this.cron.describe() ?? this.text;
  }

  /** The first time that is later than `time`. */
  after(time: number): number | undefined {
    const next = this.cron.nextRun(new Date(time))?.getTime();
    const moved = this.movedByGap(() => this.steady.nextRun(new Date(this.wall(time))));
    return moved !== undefined && moved > time ? Math.min(moved, next ?? moved) : next;
  }

  /** The last time that is earlier than `time`, which is a whole second. */
  private before(time: number): number | undefined {
    const last = this.cron.previousRuns(1, new Date(time)).at(0)?.getTime();
    const moved = this.movedByGap(() => this.steady.previousRuns(1, new Date(this.wall(time - SECOND) + SECOND)).at(0));
    return moved !== undefined && moved < time ? Math.max(moved, last ?? moved) : last;
  }

  /** When a fixed time runs that the clock skips. The library drops it if the gap ends on the next day. */
  private movedByGap(find: () => Date | null | undefined): number | undefined {
    const reading = this.isFixedTime ? find() : undefined;
    return reading ? gapEnd(reading.getTime(), (time) => this.wall(time)) : undefined;
  }

  /** The next `count` times, but none later than `until`. */
  following(time: number, count: number, until = Infinity): number[] {
    const times: number[] = [];
    for (let at = this.after(time); at !== undefined && at <= until && times.length < count; at = this.after(at))
      times.push(at);
    return times;
  }

  /** The last `count` times up to `time` itself, the earliest first. */
  latest(time: number, count: number): number[] {
    const times: number[] = [];
    const end = Math.floor(time / SECOND) * SECOND + SECOND;
    for (let at = this.before(end); at !== undefined && times.length < count; at = this.before(at)) times.unshift(at);
    return times;
  }

  /** In seconds, on a clock that does not change. */
  shortestGap(from: number): number {
    const times = this.steady.nextRuns(SAMPLE, new Date(from));
    return Math.min(...times.slice(1).map((each, n) => (each.getTime() - times[n].getTime()) / SECOND));
  }

  /** As ISO, on the zone's clock: 2027-01-01T06:00:00+01:00. */
  local(time: number): string {
    const [, sign = '+', hours = '00', minutes = '00'] = /GMT([+-])(\d\d):(\d\d)/.exec(this.clock.format(time)) ?? [];
    const offset = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60 * SECOND;
    return `${new Date(time + offset).toISOString().slice(0, 19)}${sign}${hours}:${minutes}`;
  }

  /** What the zone's clock shows, as the time at which a clock in UTC shows the same. */
  wall(time: number): number {
    return Date.parse(`${this.local(time).slice(0, 19)}Z`);
  }
}
