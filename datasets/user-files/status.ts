// What a file's dates make of it.
import { advice, type FanfoldError, fault, nameKey, nearest, quoted, readValue, valueText } from '../../core/index.ts';
import { type Head, type LastChange, parseHead } from './head.ts';
import { type Held, type Shelf, type ShelfTerms } from './shelf.ts';
import { type UserFileInfo, type UserFileStatus } from './user-files.ts';

export interface Found {
  readonly held: Held;
  readonly head: Head;
}

export function daysAfter(moment: string, days: number): string {
  const latest = Date.parse('9999-12-31');
  return new Date(Math.min(Date.parse(moment) + days * 86_400_000, latest)).toISOString();
}

function dayAt(moment: string): string {
  return moment.slice(0, 10);
}

export function undoable({ last }: Head, now: string): LastChange | undefined {
  return last?.keptUntil !== undefined && last.keptUntil <= now ? undefined : last;
}

export function statusOf(head: Head, now: string): UserFileStatus {
  if (head.keptUntil) return 'deleted';
  if (head.expires && head.expires < dayAt(now)) return 'expired';
  return head.last?.kind === 'clear' ? 'cleared' : 'in-use';
}

/** A deleted file is only its owner's, and only until it is due to be purged. */
export function isThere({ held, head }: Found, now: string): boolean {
  return !head.keptUntil || (held.isOwn && now < head.keptUntil);
}

/** An expired file is kept as long as a deleted one. */
export function purgeAt({ keptUntil, expires }: Head, { retrievalDays }: ShelfTerms): string | undefined {
  return keptUntil ?? (expires && daysAfter(expires, 1 + retrievalDays));
}

export function latestExpiry({ expiryDays }: ShelfTerms, now: string): string | undefined {
  return expiryDays === undefined ? undefined : dayAt(daysAfter(now, expiryDays));
}

export function checkedExpiry(typed: string | null, terms: ShelfTerms, now: string): string | undefined {
  const reading = readValue(typed ?? '', { type: 'D' });
  if ('problem' in reading) throw fault('bad-value', `The expiry date ${quoted(typed ?? '')} ${reading.problem}.`);
  const [day, latest] = [valueText(reading.value, { type: 'D' }) || undefined, latestExpiry(terms, now)];
  if (day && day < dayAt(now))
    throw fault('bad-value', `The expiry date ${day} has passed. Give today's or a later one.`);
  if (latest && (!day || day > latest))
    throw fault(
      'expiry-too-late',
      `Your profile has user files expire by ${latest}. Give that date or an earlier one.`,
    );
  return day;
}

export function infoOf({ held, head }: Found, now: string): UserFileInfo {
  const { name, owner, count, bytes, revision, may, isOwn, purgeAt } = held;
  const { description, createdAt, changedAt, expires } = head;
  const [status, last] = [statusOf(head, now), undoable(head, now)];
  const isLive = status === 'in-use' || status === 'cleared';
  return {
    ...{ name, owner, description, fields: head.state.fields, status, count, bytes, revision },
    ...{ createdAt, changedAt, expires, keptUntil: isLive ? head.last?.keptUntil : purgeAt, may, isOwn },
    lastChange: last && isLive ? { kind: last.kind, count: last.count, at: last.at, user: last.user } : undefined,
  };
}

export function foundOf(held: Held): Found {
  return { held, head: parseHead(held.name, held.head) };
}

export async function missing(shelf: Shelf, name: string, now: string): Promise<FanfoldError> {
  const names = (await shelf.list()).filter((held) => isThere(foundOf(held), now)).map((held) => held.name);
  const fix = names.find((each) => nameKey(each.split('/').at(-1) ?? '') === nameKey(name)) ?? nearest(name, names);
  return fault('unknown-user-file', `There is no user file ${name}.${advice(fix, names)}`, { fix });
}

export function refuseUnlessLive({ held, head }: Found, now: string): void {
  const status = statusOf(head, now);
  if (status === 'deleted') {
    const message = `The user file ${held.name} is deleted. Retrieve it by ${dayAt(head.keptUntil ?? now)}, or delete it for good to use its name again.`;
    throw fault('deleted-user-file', message);
  }
  if (status === 'expired')
    throw fault(
      'expired-user-file',
      `The user file ${held.name} expired after ${head.expires}. Its owner can give it a later date.`,
    );
}

export function checkName(name: string): void {
  if (/^[\p{L}\p{N}_][\p{L}\p{N}\p{M}_. -]{0,63}(?<! )$/u.test(name)) return;
  const message = `${quoted(name)} cannot name a user file. Use up to 64 letters, digits, blanks, points, - and _, and start with a letter or a digit.`;
  throw fault('bad-name', message);
}
