import { type Guard } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type NotebookRow } from '../rights/rights.ts';
import { guardOf } from './stored-locks.ts';

interface Asked {
  readonly now?: number;
  /** Whether the request has a body, or changes to the records. */
  readonly bringsData: boolean;
}

/** What binds the caller's run of a stored notebook. The clock and the data decide what a selection finds. */
export function guardRun(caller: Caller, notebook: NotebookRow | undefined, asked: Asked): Guard | undefined {
  const guard = guardOf(caller, notebook);
  const what = asked.bringsData ? 'run it on other data' : asked.now === undefined ? undefined : 'set its clock';
  if (!notebook || !guard || !what) return guard;
  const state = guard.executeOnly ? 'execute-only' : 'locked';
  throw refused('forbidden', 'locked', `${notebook.name} is ${state}, so only ${notebook.owner} can ${what}.`);
}
