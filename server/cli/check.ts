import { counted, type Diagnostic, FanfoldError, isError } from '../../core/index.ts';
import { diagnosticsOf } from '../runs/run-notebook.ts';
import { openRun, type RunFlags } from './open-run.ts';
import { print } from './print.ts';
import { oneLine, printDiagnostics } from './terminal.ts';

async function diagnose(path: string, flags: RunFlags): Promise<readonly Diagnostic[]> {
  try {
    const { notebook, sources } = await openRun(path, flags);
    return await diagnosticsOf(notebook, sources);
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return thrown.diagnostics;
    throw thrown;
  }
}

export async function check(paths: readonly string[], flags: RunFlags): Promise<void> {
  for (const path of paths) {
    const diagnostics = await diagnose(path, flags);
    const errors = diagnostics.filter(isError).length;
    const counts = [
      errors && counted(errors, 'error'),
      diagnostics.length - errors && counted(diagnostics.length - errors, 'warning'),
    ];
    printDiagnostics(diagnostics);
    await print(`${oneLine(path)}: ${counts.filter(Boolean).join(', ') || 'ok'}\n`);
    if (errors || (flags.strict && diagnostics.length)) process.exitCode = 1;
  }
}
