import { type Store } from '../store/store.ts';
import { type SignInSettings } from './settings.ts';

/** A request by someone who is not known yet. */
export interface Visit {
  readonly store: Store;
  readonly settings: SignInSettings;
  readonly address?: string;
  /** Its User-Agent. */
  readonly browser?: string;
}
