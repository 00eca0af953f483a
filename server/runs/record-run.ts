import { type Diagnostic, isError } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { type Task } from '../workers/messages.ts';

/** How a run ended, as far as that is known before its first byte. */
export type Ending =
  | { readonly outcome: 'done'; readonly transaction?: string }
  | { readonly outcome: 'failed'; readonly diagnostics: readonly Diagnostic[] }
  | { readonly outcome: 'stopped' };

/** Notes a run in the audit trail, without the values of its inputs. `posted` names a notebook that is not stored. */
export function recordRun(
  caller: Caller,
  { stored, choices, generate }: Pick<Task, 'stored' | 'choices' | 'generate'>,
  ending: Ending,
  { action = generate ? 'notebook.generate' : 'notebook.run', posted = '(posted)' } = {},
): Promise<void> {
  const detail = {
    outcome: ending.outcome,
    code: ending.outcome === 'failed' ? ending.diagnostics.find(isError)?.code : undefined,
    version: stored?.version,
    transaction: ((ending.outcome === 'done' && ending.transaction) || choices.transaction)?.slice(0, 200),
    format: action === 'notebook.run' ? (choices.screen ? 'screen' : choices.format) : undefined,
    mode: caller.actor.mode,
  };
  return caller.store.write(() => audit(caller, action, stored ? `${stored.library}/${stored.name}` : posted, detail));
}
