import { availableParallelism } from 'node:os';
import { type Site } from '../../core/index.ts';
import { type CursorSettings } from '../data-services/terms.ts';
import { type ExitSettings } from '../exits/limits.ts';
import { type HookSettings } from '../hooks/settings.ts';
import { type JobSettings } from '../jobs/settings.ts';
import { type SignInSettings } from '../sign-in/settings.ts';
import { type StoreSettings } from '../store/open-store.ts';

export const DEFAULT_PORT = 4132;
export const DEFAULT_STOP_SECONDS = 5;
export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

/** A setting as an administrator may see it. `by` is the flag or the variable that gave it. */
export interface SettingInUse {
  readonly name: string;
  readonly value?: string;
  readonly by?: string;
}

export interface Limits {
  readonly workers: number;
  readonly queue: number;
  /** In MiB. */
  readonly maxBody: number;
  readonly maxSeconds: number;
  /** MiB of files that each worker keeps between runs. */
  readonly cache: number;
}

/** More workers than cores, since one that waits for a slow client uses none. */
export const DEFAULT_LIMITS: Limits = {
  workers: Math.max(4, availableParallelism()),
  queue: 100,
  maxBody: 256,
  maxSeconds: 300,
  cache: 256,
};

export interface ServerSettings
  extends Limits, JobSettings, CursorSettings, ExitSettings, HookSettings, StoreSettings, SignInSettings {
  /** Whether it demands a login. */
  readonly team: boolean;
  readonly host: string;
  readonly port: number;
  /** An absolute path. */
  readonly data?: string;
  readonly site?: Site;
  /** The folder of the operator's fonts. */
  readonly fonts?: string;
  readonly stopSeconds: number;
  readonly inUse: readonly SettingInUse[];
}
