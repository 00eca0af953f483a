// What a run writes, for the command line and the server's workers alike.
import {
  counted,
  deliver,
  type Delivered,
  type Details,
  type Diagnostic,
  error,
  FanfoldError,
  fault,
  type Form,
  formOf,
  grouped,
  located,
  locating,
  maintain,
  type Maintained,
  type MaintenanceOrder,
  type OrderProblem,
  type Plan,
  type Receipt,
  type RecordWindow,
  type Result,
  runPlan,
  transactionIndex,
} from '../../core/index.ts';
import { planOf, type Run } from '../runs/run-notebook.ts';
import { readRecords, type RecordsFile } from './read-records.ts';

/** Finding a record's line takes a pass over its file. */
const MAX_PLACED = 100;

export type Answer = Maintained | Delivered;

export interface Applying {
  readonly answer: Answer;
  /** Why nothing was changed, for people. Empty for a preview and for what is done. */
  readonly refusals: readonly Diagnostic[];
}

function shownWarnings<T extends { readonly warnings: readonly Diagnostic[] }>({ notebook }: Run, answer: T): T {
  return { ...answer, warnings: located(notebook.source, answer.warnings) };
}

export function formFor(run: Run, window: RecordWindow): Promise<Form> {
  return locating(run.notebook, async () => shownWarnings(run, await formOf(await planOf(run), run, window)));
}

function recordWords({ at, record }: Pick<OrderProblem, 'at' | 'record'>): string {
  return at === undefined ? (record ?? 'A record') : `Record ${grouped(at + 1)}`;
}

function refusalsOf(answer: Answer, placeOf?: (at: number, field?: string) => Details): Diagnostic[] {
  const nothing = (code: string, why: string, listed: number, count: number): Diagnostic =>
    error(code, `Nothing was changed: ${why}.${listed < count ? ` The first ${grouped(listed)} are listed.` : ''}`);
  if (answer.outcome === 'stale')
    return [error('stale', 'Nothing was changed: the change is no longer the one that was seen. Preview it again.')];
  if (answer.outcome === 'conflicts') {
    const each = answer.conflicts.slice(0, MAX_PLACED).map(({ at, id, now }) => {
      const record = recordWords({ at, record: `The record with the id ${id}` });
      return error('conflict', `${record} has been ${now ? 'changed' : 'deleted'} by someone else.`);
    });
    return [
      ...each,
      nothing('conflicts', `${counted(answer.count, 'record')} changed meanwhile`, each.length, answer.count),
    ];
  }
  if (answer.outcome !== 'problems') return [];
  const count = 'problemCount' in answer ? answer.problemCount : answer.count;
  const each = answer.problems.slice(0, MAX_PLACED).map((problem) => {
    const { at, field, code, message } = problem;
    const place = at === undefined ? undefined : placeOf?.(at, field);
    return error(code, place?.line ? message : `${recordWords(problem)}: ${message}`, place);
  });
  return [
    ...each,
    nothing('problems', `there ${count === 1 ? 'is' : 'are'} ${counted(count, 'problem')}`, each.length, count),
  ];
}

/** An execute-only transaction's values may come from data that its user cannot read. */
function withoutValues(answer: Maintained): Maintained {
  if (answer.outcome !== 'problems') return answer;
  const hidden = (each: OrderProblem): OrderProblem =>
    each.code === 'overflow' ? { ...each, message: `The calculated ${each.field} does not fit its format.` } : each;
  return { ...answer, problems: answer.problems.map(hidden) };
}

function refuseWrongOrder(run: Run, { records, except, seen, all }: MaintenanceOrder, file?: RecordsFile): void {
  const { document } = run.notebook;
  const { name, maintenance, destination } = document.transactions[transactionIndex(document, run.transaction)];
  if (!maintenance && !destination)
    throw fault('no-maintenance', `${name} has neither maintenance nor a destination, so there is nothing to apply.`);
  if (!maintenance && destination?.userFile === undefined)
    throw fault('no-maintenance', `The destination of ${name} has no userFile, so there is nothing to apply.`);
  if (destination?.userFile !== undefined && (records ?? file ?? except ?? seen ?? all) !== undefined)
    throw fault(
      'no-maintenance',
      `${name} writes its result to ${destination.userFile}, and takes no records, except, all or seen.`,
    );
  if (maintenance === 'add' && !records && !file)
    throw fault(
      'no-records',
      `${name} adds records, and none were given. Give them as a file, or as the order's records.`,
    );
}

/** Previews or applies a run's maintenance, or writes its destination. */
export function applyRun(run: Run, order: MaintenanceOrder, file?: RecordsFile): Promise<Applying> {
  return locating(run.notebook, async () => {
    refuseWrongOrder(run, order, file);
    const plan = await planOf(run);
    if (plan.destination) {
      const answer = shownWarnings(run, await deliver(plan, await runPlan(plan, run), order));
      return { answer, refusals: refusalsOf(answer) };
    }
    const read = file && (await readRecords(file, plan));
    const warned = (each: Plan): Plan => ({ ...each, warnings: [...each.warnings, ...(read?.warnings ?? [])] });
    const whole = { ...order, records: read?.records ?? order.records };
    const own = await maintain(warned(plan), run, whole, async () => warned(await planOf(run)));
    const answer = shownWarnings(run, run.executeOnly ? withoutValues(own) : own);
    return { answer, refusals: refusalsOf(answer, read?.placeOf) };
  });
}

/** Writes a report's destination. Problems are thrown. */
export function deliverRun(run: Run, plan: Plan, result: Result, order: MaintenanceOrder): Promise<Delivered> {
  return locating(run.notebook, async () => {
    const answer = await deliver(plan, result, order);
    if (answer.outcome === 'problems') throw new FanfoldError(refusalsOf(answer));
    return answer;
  });
}

export function receiptOf(answer: Answer): Receipt | undefined {
  return answer.outcome === 'done' ? answer.receipt : undefined;
}
