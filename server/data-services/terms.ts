// The words and bounds that the routes, their description and the generated client share.

export const MODES = ['direct', 'context'] as const;
export type Mode = (typeof MODES)[number];

/** Of an answer with records. A result past a limit is a refusal, whose outcome is `LIMIT_PASSED`. */
export const OUTCOMES = ['all-sent', 'more-to-come', 'none-found'] as const;
export type Outcome = (typeof OUTCOMES)[number];
export const LIMIT_PASSED = 'limit-passed';

/** A direct answer, or a page, is put together in memory. */
export const MAX_ANSWER_RECORDS = 100_000;
export const MAX_ANSWER_MIB = 16;
export const USUAL_DIRECT_LIMIT = 10_000;
export const USUAL_PAGE_SIZE = 1000;

export interface CursorSettings {
  /** How long a fixed result is kept. */
  readonly cursorSeconds: number;
  /** How many one user may have, and how many MiB they may hold together. */
  readonly cursors: number;
  readonly cursorSpace: number;
}

export const DEFAULT_CURSOR_SETTINGS: CursorSettings = { cursorSeconds: 1800, cursors: 20, cursorSpace: 512 };

/** What a worker must know of a call, besides the choices of any run. */
export interface ServiceOrder {
  readonly mode: Mode;
  /** The most records that the whole result may have. */
  readonly limit?: number;
  /** The inputs that came as JSON numbers. */
  readonly numbers: readonly string[];
}
