import { type Diagnostic, FanfoldError } from '../../core/index.ts';
import { diagnosticsOf, passes } from '../runs/run-notebook.ts';
import { type Lent, type Task } from './messages.ts';
import { BAD_REQUEST } from './form-parts.ts';
import { readTask } from './read-task.ts';

/** The answer to a check. A fault in the notebook is what was asked for, and so no refusal. */
export async function checkTask(task: Task, lent: Lent): Promise<{ ok: boolean; diagnostics: readonly Diagnostic[] }> {
  let diagnostics: readonly Diagnostic[];
  try {
    const { notebook, sources, transaction } = await readTask(task, lent);
    diagnostics = await diagnosticsOf(notebook, sources, transaction);
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError) || thrown.diagnostics[0].code === BAD_REQUEST) throw thrown;
    diagnostics = thrown.diagnostics;
  }
  return { ok: passes(diagnostics, task.choices.strict), diagnostics };
}
