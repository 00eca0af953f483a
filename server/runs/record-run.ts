import { type Diagnostic, isError } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { type Task, type Written } from '../workers/messages.ts';
import { type NotebookAddress } from './prepare-run.ts';

/** How a run ended, as far as that is known before its first byte. */
export type Ending =
  | { readonly outcome: 'done'; readonly transaction?: string; readonly written?: Written }
  | { readonly outcome: 'failed'; readonly diagnostics: readonly Diagnostic[] }
  | { readonly outcome: 'stopped' };

/** Notes a run in the audit trail, without the values of its inputs. `posted` names a notebook that is not stored. */
export function recordRun(
  caller: Caller,
  {
    stored,
    choices,
    generate,
    act,
    service,
  }: Pick<Task, 'choices' | 'generate' | 'act' | 'service'> & { readonly stored?: NotebookAddress },
  ending: Ending,
  {
    action = `notebook.${act ?? (service ? 'service' : generate ? 'generate' : 'run')}`,
    posted = '(posted)',
    job = undefined as string | undefined,
  } = {},
): Promise<void> {
  const written = ending.outcome === 'done' ? ending.written : undefined;
  const detail = {
    outcome: written?.outcome ?? ending.outcome,
    ...written?.receipt,
    code: ending.outcome === 'failed' ? ending.diagnostics.find(isError)?.code : undefined,
    version: stored?.version,
    transaction: ((ending.outcome === 'done' && ending.transaction) || choices.transaction)?.slice(0, 200),
    format: action === 'notebook.run' ? (choices.screen ? 'screen' : choices.format) : undefined,
    mode: caller.actor.mode,
    job,
  };
  return caller.store.append(() => audit(caller, action, stored ? `${stored.library}/${stored.name}` : posted, detail));
}
