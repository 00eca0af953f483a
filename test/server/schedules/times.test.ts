import { describe, expect, test } from 'vitest';
import { parseFormat } from '../../../core/index.ts';
import { dueTimes } from '../../../server/schedules/due.ts';
import { fitInput } from '../../../server/schedules/fit-input.ts';
import { Timetable } from '../../../server/schedules/timetable.ts';

const BERLIN = 'Europe/Berlin';

describe('clock changes', () => {
  // prettier-ignore
  test.each([
    ['a fixed time that does not exist runs as the gap ends', '30 2 * * *', BERLIN, '2027-03-27T12:00Z', ['03-28T03:00+02:00', '03-29T02:30+02:00']],
    ['a fixed time that occurs twice runs the first time', '30 2 * * *', BERLIN, '2027-10-30T12:00Z', ['10-31T02:30+02:00', '11-01T02:30+01:00']],
    ['it does not run again if asked within the second hour', '30 2 * * *', BERLIN, '2027-10-31T01:10Z', ['11-01T02:30+01:00']],
    ['a list of hours is fixed times', '30 2,14 * * *', BERLIN, '2027-10-30T23:00Z', ['10-31T02:30+02:00', '10-31T14:30+01:00']],
    ['times that meet at the end of a gap run once', '0 2,3 * * *', BERLIN, '2027-03-27T12:00Z', ['03-28T03:00+02:00', '03-29T02:00+02:00']],
    ['an interval has no times in a gap', '30 * * * *', BERLIN, '2027-03-28T00:00Z', ['03-28T01:30+01:00', '03-28T03:30+02:00']],
    ['an interval goes on through both hours', '30 * * * *', BERLIN, '2027-10-31T00:00Z', ['10-31T02:30+02:00', '10-31T02:30+01:00', '10-31T03:30+01:00']],
    ['a midnight that does not exist', '0 0 * * *', 'America/Santiago', '2027-09-04T12:00Z', ['09-05T01:00-03:00', '09-06T00:00-03:00']],
    ['a change of half an hour', '15 2 * * *', 'Australia/Lord_Howe', '2027-10-02T12:00Z', ['10-03T02:30+11:00', '10-04T02:15+11:00']],
    ['a gap that ends at midnight', '30 23 * * *', 'America/Nuuk', '2027-03-26T12:00Z', ['03-26T23:30-02:00', '03-28T00:00-01:00', '03-28T23:30-01:00']],
    ['its times run once, though the next day is not due', '0,30 23 * * SAT', 'America/Nuuk', '2027-03-21T01:10Z', ['03-20T23:30-02:00', '03-28T00:00-01:00', '04-03T23:00-01:00']],
    ['they meet a time at midnight', '0 0,23 * * *', 'America/Nuuk', '2027-03-27T12:00Z', ['03-28T00:00-01:00', '03-28T23:00-01:00']],
    ['the only time is in it', '0 30 23 27 3 * 2027', 'America/Nuuk', '2027-01-01T00:00Z', ['03-28T00:00-01:00']],
    ['an interval has no times in it', '*/30 23 * * *', 'America/Nuuk', '2027-03-27T01:10Z', ['03-26T23:30-02:00', '03-28T23:00-01:00']],
  ])('%s', (_, cron, timeZone, from, expected) => {
    const timetable = new Timetable({ cron, timeZone });
    const times = timetable.following(Date.parse(from), expected.length);
    expect(times.map((time) => timetable.local(time).replace(/^2027-(.{11}):00/, '$1'))).toEqual(expected);
    // Missed runs are found backwards.
    expect(timetable.latest(times.at(-1), times.length)).toEqual(times);
    expect(timetable.latest(times.at(-1) + 999, times.length)).toEqual(times);
  });
});

test.each([
  ['61 * * * *', 'UTC', 'invalid value for minute: 61'],
  ['2027-01-01T06:00:00', 'UTC', 'without a colon'],
  ['', 'UTC', 'it is empty'],
  ['daily', 'UTC', 'is not a cron expression'],
  ['@daily', 'Berlin', 'Europe/Berlin?'],
  ['@daily', '+01:00', 'is not a time zone'],
])('%j in %s is refused', (cron, timeZone, why) => {
  expect(() => new Timetable({ cron, timeZone })).toThrow(why);
});

test('years of missed seconds are neither walked nor counted', () => {
  const [first, now] = [Date.parse('2020-01-01T00:00Z'), Date.parse('2027-01-01T00:00:00.500Z')];
  const timetable = new Timetable({ cron: '* * * * * *', timeZone: BERLIN });
  expect(dueTimes(timetable, { missed: 'all', catchUp: 2 }, first, now)).toEqual({
    times: [now - 1500, now - 500],
    missed: { first, last: now - 2500 },
  });
});

describe('relative inputs', () => {
  const fitted = (relative, format, now = '2027-01-01T06:30:15', mask = undefined) =>
    fitInput({ relative, mask }, parseFormat(format), Date.parse(`${now}Z`));

  // The first of January 2027 is a Friday in the last week of 2026.
  test.each([
    ['today', 'D', '2027-01-01'],
    ['  Yesterday ', 'D', '2026-12-31'],
    ['tomorrow', 'T', '2027-01-02T00:00:00'],
    ['now', 'T', '2027-01-01T06:30:15'],
    ['2 hours ago', 'T', '2027-01-01T04:30:15'],
    ['end of last hour', 'T', '2027-01-01T05:59:59.9'],
    ['7 days ago', 'D', '2026-12-25'],
    ['a week ago', 'D', '2026-12-25'],
    ['in 3 days', 'D', '2027-01-04'],
    ['last friday', 'D', '2026-12-25'],
    ['last monday', 'D', '2026-12-28'],
    ['next sunday', 'D', '2027-01-03'],
    ['start of last week', 'D', '2026-12-21'],
    ['end of this week', 'D', '2027-01-03'],
    ['last month', 'D', '2026-12-01'],
    ['end of last month', 'T', '2026-12-31T23:59:59.9'],
    ['end of 2 months ago', 'D', '2026-11-30'],
    ['start of last quarter', 'D', '2026-10-01'],
    ['end of this quarter', 'D', '2027-03-31'],
    ['end of last year', 'D', '2026-12-31'],
    ['start of this month - 1 day', 'D', '2026-12-31'],
    ['end of next month + 1 year', 'D', '2028-02-29'],
    ['end of next month+1 month', 'D', '2027-03-31'],
    ['last month', 'A', '2026-12'],
    ['last month', 'A6', '202612'],
    ['last month', 'N6', '202612'],
    ['last month', 'N2', '12'],
    ['last month', 'I1', '12'],
    ['last month - 1 year', 'A7', '2025-12'],
    ['last year', 'I4', '2026'],
    ['last quarter', 'A10', '2026-Q4'],
    ['last quarter', 'N1', '4'],
    ['this week', 'A', '2026-W53'],
    ['yesterday', 'N8', '20261231'],
    ['end of last month', 'A10', '2026-12-31'],
    ['year of last month', 'N4', '2026'],
    ['month of last month', 'I4', '12'],
    ['year of this week', 'N4', '2026'],
    ['day of end of next month', 'N2', '28'],
  ])('%s as %s is %s', (phrase, format, text) => expect(fitted(phrase, format)).toBe(text));

  test("a day that a month lacks is that month's last", () => {
    expect(fitted('1 month ago', 'D', '2028-03-31T00:00:00')).toBe('2028-02-29');
    expect(fitted('last month', 'A', '2028-03-31T00:00:00')).toBe('2028-02');
    expect(fitted('1 year ago', 'D', '2028-02-29T00:00:00')).toBe('2027-02-28');
  });

  test('a mask spells it', () => {
    expect(fitted('last month', 'A', undefined, "L(12)' 'YYYY")).toBe('December 2026');
    expect(fitted('last month', 'A', undefined, "'Q'Q/YY")).toBe('Q4/26');
    expect(() => fitted('today', 'A', undefined, 'yyyy')).toThrow('misspells a part');
  });

  test.each([
    ['last month', 'N4', 'as in "month of last month"'],
    ['last month', 'I4', 'no plain spelling'],
    ['today', 'A4', 'no plain spelling'],
    ['year of today', 'D', 'is a number, not a date'],
    ['last moth', 'D', 'is not a relative date'],
    ['2026-11-01', 'D', 'is not a relative date'],
    ['9999 years ago', 'D', 'outside the years'],
  ])('%s as %s is refused', (phrase, format, why) => expect(() => fitted(phrase, format)).toThrow(why));
});
