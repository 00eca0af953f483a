import { CommanderError } from 'commander';
import { error, FanfoldError } from '../../core/index.ts';
import { WrongCall } from './arguments.ts';
import { printDiagnostics } from './terminal.ts';

/** Says what went wrong, and returns the exit status. */
export function reportFailure(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode ? 2 : 0;
  if (thrown instanceof FanfoldError) printDiagnostics(thrown.diagnostics);
  else if (thrown instanceof WrongCall) printDiagnostics([error('wrong-call', thrown.message)]);
  else if (process.env.FANFOLD_DEBUG) console.error(thrown);
  else
    printDiagnostics([
      error('internal', `${String(thrown)}. This is a bug in Fanfold; set FANFOLD_DEBUG=1 to see where.`),
    ]);
  return thrown instanceof WrongCall ? 2 : 1;
}
