import { type, userInfo } from 'node:os';
import { type Environment, parseTime, wallClock } from '../../core/index.ts';

/** An ISO date or time as the wall clock that it shows; undefined if it is neither. */
export function parseNow(text: string): number | undefined {
  const parsed = parseTime(text.trim());
  return parsed?.hasDate ? parsed.time : undefined;
}

function accountName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    return undefined;
  }
}

let account: { readonly name?: string } | undefined;

/** The account that this process runs under. A container may have none. */
export function localUser(): string | undefined {
  return (account ??= { name: accountName() }).name;
}

export function environmentOf(
  host: 'CLI' | 'SERVER' | 'PROGRAM',
  now: number | undefined,
  more: Partial<Environment> = {},
): Environment {
  return { host, now: now ?? wallClock(new Date()), operatingSystem: type(), user: localUser(), ...more };
}
