import { FanfoldError } from '../../core/index.ts';
import { type Hooks } from '../hooks/hooks.ts';
import { type Metrics } from '../operation/metrics.ts';
import { type Caller } from '../rights/caller.ts';
import { type Outcome, type RenderPool } from '../workers/pool.ts';
import { askSubmitHook, prepareRun, type RunOrder, type RunPlace } from './prepare-run.ts';
import { type Ending, recordRun } from './record-run.ts';

/** What a server has for making reports. */
export interface Runner {
  readonly place: RunPlace;
  readonly pool: RenderPool;
  readonly hooks: Hooks;
  readonly metrics: Metrics;
}

function endingOf(outcome: Exclude<Outcome, { kind: 'busy' }>): Ending {
  return outcome.kind === 'report'
    ? { outcome: 'done', transaction: outcome.transaction, written: outcome.written }
    : { outcome: 'failed', diagnostics: outcome.diagnostics };
}

/**
 * Has a worker carry out a caller's order, be it a report or a change, and notes it in the audit trail. It knows
 * nothing of HTTP. `left` says that nobody waits for the report any more.
 */
export async function submitRun(
  caller: Caller,
  { place, pool, hooks, metrics }: Runner,
  order: RunOrder,
  left: AbortSignal,
): Promise<Outcome> {
  const { task, lent } = await prepareRun(caller, place, order);
  if (task.check) return pool.render(task, left, lent);
  const record = (ending: Ending): Promise<void> => {
    const { act, service, generate, choices } = task;
    const format = act ?? (service ? 'service' : generate ? 'program' : choices.screen ? 'screen' : choices.format);
    metrics.runs.inc({ mode: caller.actor.mode, format, outcome: ending.outcome });
    return recordRun(caller, task, ending);
  };
  let outcome: Outcome;
  try {
    if (!task.generate) await askSubmitHook(hooks, caller, task);
    outcome = await pool.render(task, left, lent);
  } catch (thrown) {
    await record(
      thrown instanceof FanfoldError ? { outcome: 'failed', diagnostics: thrown.diagnostics } : { outcome: 'stopped' },
    );
    throw thrown;
  }
  if (outcome.kind === 'busy') return outcome;
  try {
    await record(endingOf(outcome));
  } catch (thrown) {
    // No report goes out that the trail does not know of, and an unread one would hold its worker.
    if (outcome.kind === 'report' && outcome.body instanceof ReadableStream) await outcome.body.cancel();
    throw thrown;
  }
  return outcome;
}
