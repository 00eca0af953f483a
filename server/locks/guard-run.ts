import { type Guard } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type NotebookRow } from '../rights/rights.ts';
import { guardOf } from './stored-locks.ts';

/** What binds the caller's run of a stored notebook. They cannot set its clock, which a selection may depend on. */
export function guardRun(caller: Caller, notebook?: NotebookRow, now?: number): Guard | undefined {
  const guard = guardOf(caller, notebook);
  if (!notebook || !guard || now === undefined) return guard;
  const state = guard.executeOnly ? 'execute-only' : 'locked';
  throw refused('forbidden', 'locked', `${notebook.name} is ${state}, so only ${notebook.owner} can set its clock.`);
}
