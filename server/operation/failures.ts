// What becomes of a request that fails: its answer, its entry in the error log, and the error hook.
import { type Context } from 'hono';
import { error, FanfoldError, warning } from '../../core/index.ts';
import { problem, Problem, problemOf, storeLost } from '../http/problem.ts';
import { type Services } from '../http/services.ts';
import { isStoreLost } from '../store/store-lost.ts';
import { ClientLeft, OverLimit } from '../workers/job.ts';
import { type Failure, mainFault, recordError } from './error-log.ts';
import { log, requestIds } from './log.ts';

/** A full queue is no fault, and a hook's failure is in the log with its cause. */
const UNRECORDED = ['busy', 'hook-failed'];
const INTERRUPTED = 'The connection to the store was lost. Try again.';

/** Gives the error hook's advice. A store that is `lost` is not waited for. */
export async function noteFailure(
  services: Pick<Services, 'store' | 'hooks' | 'metrics'>,
  given: Failure,
  lost = false,
): Promise<string | undefined> {
  const failure = { requestId: requestIds.getStore(), ...given };
  const { source, diagnostics, user, library, notebook, status, requestId } = failure;
  services.metrics.errors.inc({ source });
  if (!lost) await recordError(services.store, failure);
  // It would be called for its own failure for ever.
  if (source === 'hook') return undefined;
  return services.hooks.error({ ...mainFault(diagnostics), source, user, library, notebook, status, requestId });
}

function failureOf(context: Context, { status, diagnostics }: Problem, bug?: unknown): Failure {
  const { library, name }: Record<string, string | undefined> = context.req.param();
  const route = context.get('route');
  return {
    source: status < 500 ? 'run' : 'server',
    diagnostics,
    status,
    user: context.get('caller')?.actor.name,
    library,
    notebook: library && name,
    route: route && `${context.req.method} ${route}`,
    stack: bug instanceof Error ? bug.stack : undefined,
  };
}

async function noted(
  services: Services,
  context: Context,
  known: Problem,
  bug?: unknown,
  lost?: boolean,
): Promise<Problem> {
  const advice = await noteFailure(services, failureOf(context, known, bug), lost);
  return advice
    ? new Problem(known.status, [...known.diagnostics, warning('site-advice', advice)], known.headers)
    : known;
}

export async function problemFor(services: Services, context: Context, thrown: unknown): Promise<Problem> {
  const known = thrown instanceof FanfoldError ? problemOf(thrown) : thrown;
  if (known instanceof Problem) {
    // A fault that a check or a save finds is everyday editing.
    const isFailedRun =
      known.status === 422 && /\/(render|services\/\{transaction\})$/.test(context.get('route') ?? '');
    const isOurs = known.status >= 500 && !UNRECORDED.includes(mainFault(known.diagnostics).code);
    return isFailedRun || isOurs ? noted(services, context, known) : known;
  }
  const bug = problem(500, 'internal', 'The server met a bug of its own. Its log has the details.');
  // A client that has left is no fault of ours.
  if (thrown instanceof ClientLeft || context.req.raw.signal.aborted) return bug;
  if (!isStoreLost(thrown)) log.error({ err: thrown }, 'request failed');
  // The store may be back already.
  const trouble = (await services.storeTrouble()) ?? (isStoreLost(thrown) ? INTERRUPTED : undefined);
  if (!trouble) return noted(services, context, bug, thrown);
  return noted(services, context, storeLost(trouble), thrown, true);
}

/** For an answer that fails after its first bytes, when the client can only be cut off. */
export async function noteBreak(services: Services, context: Context, thrown: unknown): Promise<void> {
  log.error({ err: thrown }, 'answer broken off');
  const [code, status] = thrown instanceof OverLimit ? ['limit', 422] : ['broken-off', 500];
  const message = `The answer broke off. ${thrown instanceof Error ? thrown.message : ''}`;
  await noteFailure(services, failureOf(context, new Problem(status, [error(code, message)]), thrown));
}
