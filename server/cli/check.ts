import { counted, type Diagnostic, FanfoldError, isError } from '../../core/index.ts';
import { diagnosticsOf, passes } from '../runs/run-notebook.ts';
import { WrongCall } from './arguments.ts';
import { type RunFlags } from './open-run.ts';
import { print } from './print.ts';
import { remember } from './remember.ts';
import { oneLine, printDiagnostics } from './terminal.ts';
import { withRun } from './with-run.ts';

export interface CheckFlags extends RunFlags {
  readonly remember?: boolean;
}

async function diagnose(
  path: string,
  flags: CheckFlags,
): Promise<{ diagnostics: readonly Diagnostic[]; written?: boolean }> {
  try {
    return await withRun(path, flags, { command: 'check' }, async (run) => {
      const diagnostics = await diagnosticsOf(run.notebook, run.sources);
      return {
        diagnostics,
        written: flags.remember && passes(diagnostics, flags.strict) && (await remember(path, run)),
      };
    });
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return { diagnostics: thrown.diagnostics };
    throw thrown;
  }
}

export async function check(paths: readonly string[], flags: CheckFlags): Promise<void> {
  if (flags.remember && flags.library !== undefined)
    throw new WrongCall('--remember writes to a notebook file, so it cannot go with --library.');
  for (const path of paths) {
    const { diagnostics, written } = await diagnose(path, flags);
    const errors = diagnostics.filter(isError).length;
    const counts = [
      errors && counted(errors, 'error'),
      diagnostics.length - errors && counted(diagnostics.length - errors, 'warning'),
    ];
    printDiagnostics(diagnostics);
    await print(
      `${oneLine(path)}: ${counts.filter(Boolean).join(', ') || 'ok'}${written ? '; formats remembered' : ''}\n`,
    );
    if (!passes(diagnostics, flags.strict)) process.exitCode = 1;
  }
}
