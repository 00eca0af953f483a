import type { Drift } from '../drift/drift.ts';

/** Keys and list positions that lead to a value in the notebook. */
export type Path = readonly (string | number)[];

/** A stretch of a text, in UTF-16 units; `to` is one past its end. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A value in the notebook, or a part of that value's text. */
export interface Place {
  readonly path?: Path;
  readonly span?: Span;
}

export interface Diagnostic extends Place {
  readonly severity: 'error' | 'warning';
  /** Stable, for programs; the message may be reworded. */
  readonly code: string;
  readonly message: string;
  /** Text that would mend the fault if it replaced the marked text. */
  readonly fix?: string;
  /** For a field that is not as the notebook remembers it. */
  readonly drift?: Drift;
  readonly file?: string;
  /** Counted from 1, as is `column`. */
  readonly line?: number;
  readonly column?: number;
  /** How many characters of the line are at fault. */
  readonly length?: number;
  /** The line itself; of a long line, the part that starts at `excerptColumn`. */
  readonly excerpt?: string;
  readonly excerptColumn?: number;
}

export type Details = Omit<Diagnostic, 'severity' | 'code' | 'message'>;

export function error(code: string, message: string, details: Details = {}): Diagnostic {
  return { severity: 'error', code, message, ...details };
}

export function warning(code: string, message: string, details: Details = {}): Diagnostic {
  return { severity: 'warning', code, message, ...details };
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

/** A fault in a notebook or its data that ends a run. Any other exception is a bug. */
export class FanfoldError extends Error {
  override readonly name = 'FanfoldError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super((diagnostics.find(isError) ?? diagnostics[0]).message);
    this.diagnostics = diagnostics;
  }
}

export function fault(code: string, message: string, details?: Details): FanfoldError {
  return new FanfoldError([error(code, message, details)]);
}
