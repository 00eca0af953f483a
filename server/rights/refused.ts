import { type Diagnostic, error, FanfoldError } from '../../core/index.ts';

/** Why a service does not do what it was asked. Each has its HTTP status; on the command line all are faults. */
export type Reason =
  | 'malformed'
  | 'signed-out'
  | 'forbidden'
  | 'unknown'
  | 'conflict'
  | 'gone'
  | 'stale'
  | 'needs-condition'
  | 'throttled'
  | 'unavailable';

export class Refused extends FanfoldError {
  readonly reason: Reason;

  constructor(reason: Reason, diagnostics: readonly Diagnostic[]) {
    super(diagnostics);
    this.reason = reason;
  }
}

export function refused(reason: Reason, code: string, message: string): Refused {
  return new Refused(reason, [error(code, message)]);
}
