// Arithmetic has no run to report to, so the record in hand and the warnings so far belong to the process.
import { type Diagnostic, type FanfoldError, fault, grouped, warning } from '../../core/index.ts';

/** The record that the program's loop is at, while it reads a file. */
export const position: { file?: string; number: number } = { number: 0 };

const warnings = new Map<string, Diagnostic>();

function recordName(): string | undefined {
  return position.file && `record ${grouped(position.number)} of ${position.file}`;
}

/** `message` is a sentence, to which the record is added. */
export function recordFault(code: string, message: string): FanfoldError {
  const record = recordName();
  return fault(code, record ? `In ${record}, ${message}` : message[0].toUpperCase() + message.slice(1));
}

/** Notes the first time that something happens. */
export function warnOnce(code: string, what: string): void {
  if (warnings.has(what)) return;
  const record = recordName();
  warnings.set(what, warning(code, record ? `${what}, first in ${record}.` : `${what}.`));
}

export function noteWarnings(found: readonly Diagnostic[]): void {
  for (const each of found) warnings.set(each.message, each);
}

/** The warnings since the last call. */
export function takeWarnings(): Diagnostic[] {
  const taken = [...warnings.values()];
  warnings.clear();
  return taken;
}
