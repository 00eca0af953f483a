import { type Command } from 'commander';
import { type ZodType } from 'zod';
import { FanfoldError } from '../../../core/index.ts';
import { type Held, type SettingsChange } from '../../users/shapes.ts';
import { readGrant, readList, readSettings } from '../../users/typed.ts';
import { pair, type Pairs, WrongCall } from '../arguments.ts';

export interface ProfileFlags {
  readonly set?: Pairs;
  readonly inherit?: string[];
}

export interface GrantFlags {
  readonly grant?: string[];
  readonly revoke?: string[];
}

/** Collects an option that may be repeated, or list its values with commas. */
export function many(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...readList(text)];
}

function readingFlags<T>(read: () => T): T {
  try {
    return read();
  } catch (thrown) {
    throw thrown instanceof FanfoldError ? new WrongCall(thrown.message) : thrown;
  }
}

export function addProfileFlags(command: Command): Command {
  return command
    .option('--set <SETTING=VALUE>', 'a setting, such as online.records=5000 or modes.sql=no (repeatable)', pair)
    .option('--inherit <SETTINGS>', 'settings to inherit again, or groups of them such as online', many);
}

/** For `changedSettings`. */
export function settingsChangeOf({ set, inherit }: ProfileFlags): SettingsChange {
  return { set: set && readingFlags(() => readSettings(set)), inherit };
}

export function addGrantFlags(command: Command): Command {
  return command
    .option('--grant <GRANTS>', 'library:NAME, connection:NAME, destination:NAME or file:NAME=RUAD', many)
    .option('--revoke <GRANTS>', 'library:NAME, connection:NAME, destination:NAME or file:NAME', many);
}

export function grantsOf({ grant = [], revoke = [] }: GrantFlags): Held[] | undefined {
  const part = revoke.find((text) => text.includes('='));
  if (part) throw new WrongCall(`--revoke takes all rights away, so not ${part}. To keep some, --grant those.`);
  const grants = readingFlags(() => [
    ...revoke.map((text) => ({ ...readGrant(text), rights: '' })),
    ...grant.map(readGrant),
  ]);
  return grants.length ? grants : undefined;
}

/** Checks flags as a route checks its body. */
export function checkedFlags<T>(schema: ZodType<T>, given: T): T {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  throw new WrongCall(parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}.`).join(' '));
}
