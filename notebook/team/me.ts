// Who uses this page, as far as its server knows.
import { type Profile } from '../../core/index.ts';
import { away, refusal } from './refusal.ts';

export interface Me {
  readonly team: boolean;
  readonly user: {
    readonly name: string;
    readonly fullName: string;
    readonly administrator: boolean;
    readonly groups: readonly string[];
  };
  readonly profile?: Profile;
}

let current: Me | undefined;
let asking: Promise<Me | undefined> | undefined;
let signingIn: Promise<boolean> | undefined;
const listeners = new Set<() => void>();

/** Whether the server has logins. Without them, its one user is the administrator `local`. */
export function isTeam(): boolean {
  return Boolean(document.querySelector('meta[name="fanfold-team"]'));
}

/** The last answer to `loadMe`. Every screen that needs a login can count on it. */
export function me(): Me | undefined {
  return current;
}

/** Returns the function that ends the subscription. */
export function followMe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

async function ask(): Promise<Me | undefined> {
  const response = await fetch('api/v1/me').catch(() => Promise.reject(away()));
  if (!response.ok && response.status !== 401) throw await refusal(response);
  current = response.ok ? ((await response.json()) as Me) : undefined;
  for (const listener of listeners) listener();
  return current;
}

/** Undefined while nobody is signed in. */
export function loadMe(afresh = false): Promise<Me | undefined> {
  if (afresh || !asking) {
    asking = ask();
    asking.catch(() => (asking = undefined));
  }
  return asking;
}

async function showSignIn(): Promise<boolean> {
  const before = current?.user.name;
  try {
    await (await import('../account/sign-in.ts')).signIn(before);
  } catch {
    return false;
  }
  const now = (await loadMe(true))?.user.name;
  // What one user began must not be finished in the name of another.
  return now !== undefined && (before ?? now) === now;
}

/** Opens the sign-in, once for all who wait. Says whether the same user, or a first one, is signed in after it. */
export function signInAgain(): Promise<boolean> {
  return (signingIn ??= showSignIn().finally(() => (signingIn = undefined)));
}

/** Another tab may have signed in as someone else, in whose name a write would then be made. */
export async function needSignedInAs(name: string): Promise<void> {
  if (!isTeam()) return;
  const response = await fetch('api/v1/me').catch(() => Promise.reject(away()));
  if (!response.ok && response.status !== 401) throw await refusal(response);
  const isSame = response.ok ? ((await response.json()) as Me).user.name === name : await signInAgain();
  if (!isSame) throw new Error(`You are no longer signed in as ${name}.`);
}
