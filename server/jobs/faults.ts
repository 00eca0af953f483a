import { type Diagnostic, error, FanfoldError, isError } from '../../core/index.ts';
import { isServerAway } from '../databases/postgresql/reasons.ts';
import { OverLimit } from '../workers/job.ts';

/** The same run may well succeed later. */
const PASSING = ['database-busy', 'hook-failed'];
const BUGS = [TypeError, RangeError, ReferenceError, SyntaxError];
const MAX_BACKOFF_SECONDS = 3600;

export interface JobFault {
  readonly diagnostics: readonly Diagnostic[];
  readonly isPassing: boolean;
  /** The least that the other side has asked us to wait, in seconds. */
  readonly retryAfter?: number;
  /** Of a failure that is ours. */
  readonly stack?: string;
}

export function isPassingFault(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.filter(isError).every((each) => PASSING.includes(each.code) || isServerAway(each));
}

/** A fault that may pass, though its diagnostics do not say why. */
export class HiddenOutage extends FanfoldError {
  readonly isPassing = true;
}

export function faultOf(thrown: unknown): JobFault {
  if (thrown instanceof FanfoldError) {
    const {
      diagnostics,
      isPassing = isPassingFault(diagnostics),
      retryAfter,
    }: Omit<JobFault, 'isPassing'> & Partial<JobFault> = thrown;
    return { diagnostics, isPassing, retryAfter };
  }
  if (thrown instanceof OverLimit) return { diagnostics: [error('limit', thrown.message)], isPassing: false };
  // What is left is the store, the system or the worker failing, in words that each chooses itself.
  const isBug = BUGS.some((kind) => thrown instanceof kind);
  const diagnostic = isBug
    ? error('internal', 'The job met a bug of the server. The error log has the details.')
    : error('interrupted', 'The attempt lost its worker or the store.');
  return { diagnostics: [diagnostic], isPassing: !isBug, stack: thrown instanceof Error ? thrown.stack : undefined };
}

/** It doubles with each try. Up to a quarter more, by chance, keeps jobs that failed together from returning together. */
export function backoffSeconds(first: number, tries: number, { retryAfter = 0 }: JobFault): number {
  const seconds = Math.min(MAX_BACKOFF_SECONDS, Math.max(retryAfter, first * 2 ** (tries - 1)));
  return seconds * (1 + Math.random() / 4);
}
