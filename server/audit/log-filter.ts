// What the audit trail and the error log share: their filters, and reading them a page at a time.
import { type Expression, sql, type SqlBool } from 'kysely';
import { quoted } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';
import { storable } from '../store/storable-text.ts';
import { timestamp } from '../store/store.ts';

export const PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;
const DAY_MS = 86_400_000;

export interface LogFilter {
  /** ISO days or times, both included. Without a zone they are UTC. */
  readonly since?: string;
  readonly until?: string;
  readonly user?: string;
  /** Found anywhere in an entry's text. */
  readonly search?: string;
}

export interface Paging {
  /** The `next` of the page before. */
  readonly before?: number;
  readonly limit?: number;
}

export interface LogPage<Entry> {
  /** The newest first. */
  readonly entries: Entry[];
  /** Of all that the filter finds. */
  readonly total: number;
  readonly next?: number;
}

export type Condition = Expression<SqlBool>;

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(\.\d{1,3})?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** The first and last millisecond of a day, a minute or a second, in the store's spelling. */
export function spanOf(name: string, text: string): [first: string, last: string] {
  const [, day, minute, second, fraction, zone = 'Z'] = MOMENT.exec(text) ?? [];
  const start = Date.parse(`${day}T${minute ?? '00:00'}${second ?? ''}${zone}`);
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(start) || !timestamp(Date.parse(day)).startsWith(day)) {
    const message = `${name} must be a day such as 2026-01-31 or a time such as 2026-01-31T17:30, not ${quoted(text)}.`;
    throw refused('malformed', 'bad-value', message);
  }
  const length = fraction ? 1 : second ? 1000 : minute ? 60_000 : DAY_MS;
  const latest = Date.parse('9999-12-31T23:59:59.999Z');
  return [timestamp(Math.min(start, latest)), timestamp(Math.min(start + length - 1, latest))];
}

export function daysAgo(days: number): string {
  return timestamp(Date.now() - days * DAY_MS);
}

/** `*` stands for any text. Both engines ignore the case of A to Z, and of no other letter. */
function like(column: string, pattern: string): Condition {
  // The store would refuse it too, but only once an export has begun.
  if (storable(pattern) !== pattern) throw refused('malformed', 'bad-value', 'A filter cannot hold a NUL.');
  const spelled = pattern.replace(/[!%_]/g, '!$&').replaceAll('*', '%');
  const folded = spelled.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return sql<SqlBool>`lower(${sql.ref(column)}) like ${folded} escape '!'`;
}

/** `patterns` are by column, and `searched` are the columns that `search` looks in. */
export function conditionOf(
  { since, until, user, search }: LogFilter,
  patterns: Readonly<Record<string, string | undefined>>,
  searched: readonly string[],
): Condition {
  const all: Condition[] = [sql<SqlBool>`1 = 1`];
  if (since) all.push(sql<SqlBool>`at >= ${spanOf('since', since)[0]}`);
  if (until) all.push(sql<SqlBool>`at <= ${spanOf('until', until)[1]}`);
  for (const [column, pattern] of Object.entries({ ...patterns, user_name: user }))
    if (pattern) all.push(like(column, pattern));
  if (search) {
    const anywhere = searched.map((column) => like(column, `*${search}*`));
    all.push(sql<SqlBool>`(${sql.join(anywhere, sql` or `)})`);
  }
  return sql<SqlBool>`${sql.join(all, sql` and `)}`;
}

/** Reads at most `count` entries with ids below `before`, the newest first. */
export type ReadEntries<Entry> = (before: number, count: number) => Promise<Entry[]>;

export async function pageOf<Entry extends { readonly id: number }>(
  read: ReadEntries<Entry>,
  total: number,
  { before = Number.MAX_SAFE_INTEGER, limit = PAGE_SIZE }: Paging,
): Promise<LogPage<Entry>> {
  const found = await read(before, limit + 1);
  return { entries: found.slice(0, limit), total, next: found.length > limit ? found[limit - 1].id : undefined };
}
