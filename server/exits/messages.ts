// What passes between a run and its process. The process loads this file, so it imports nothing but types.
import type { ExitAnswer, ExitBatch, ExitDescription } from '../../core/index.ts';
import type { ExitModule } from './modules.ts';

/** Without a batch, the module is only loaded, and describes itself. */
export interface Order {
  readonly module: ExitModule;
  readonly batch?: ExitBatch;
}

export interface Reply extends ExitAnswer {
  readonly about?: Omit<ExitDescription, 'name'>;
}

/** A reply, as JSON; or where the thread is, for the case that the process dies without a word. */
export type FromProcess = string | { readonly position: number };

/** A position is the index of a call in its batch, or one of these. */
export const LOADING = -1;
export const NO_CALL = -2;

/** A reply that says nothing but what went wrong at a position. */
export function failed(code: string, problem: string, position: number, orLater?: boolean): Reply {
  const failure =
    position === LOADING
      ? { code: code === 'limit' ? code : 'bad-exit', problem: `could not be loaded: it ${problem}` }
      : { code, problem, ...(position >= 0 && { at: position, orLater }) };
  return { changes: [], rejected: [], failure };
}
