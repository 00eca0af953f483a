// A worker's side of a call. It only runs the plan, so no destination is written.
import {
  chainOf,
  counted,
  type Diagnostic,
  error,
  FanfoldError,
  fault,
  formatName,
  grouped,
  locating,
  named,
  type Plan,
  type Result,
  runPlan,
  tableOf,
  warning,
} from '../../core/index.ts';
import { planOf, renderingOf, type Run } from '../runs/run-notebook.ts';
import { badRequest } from '../workers/form-parts.ts';
import { type Lent, type Made, type Task } from '../workers/messages.ts';
import { readTask } from '../workers/read-task.ts';
import { isNumber, refuseUnallowed, serviceIndex, valueType } from './describe.ts';
import { noting, type Standing } from './standing.ts';
import { LIMIT_PASSED, MAX_ANSWER_RECORDS, type ServiceOrder } from './terms.ts';

/** What every answer from one result says of it. */
export interface ResultHead {
  readonly transaction: string;
  readonly version: number;
  readonly count: number;
  readonly warnings: readonly Pick<Diagnostic, 'code' | 'message'>[];
}

/** The first line of what the worker gives. Each record is one more. */
export interface Lead {
  readonly head: ResultHead;
  readonly standing: Standing;
}

/** By now, a long decimal has lost digits. */
function refuseNumbers({ notebook: { document } }: Run, index: number, numbers: readonly string[]): void {
  const rows = [...chainOf(document, index), index].flatMap((at) => document.transactions[at].worksheet ?? []);
  for (const name of numbers) {
    const formats = named(name, rows, ({ field }) => field).flatMap(({ input, define }) => (input && define) || []);
    if (formats.length && !formats.some((format) => isNumber(valueType(format))))
      throw badRequest(`The input ${name} (${formatName(formats[0])}) must be a JSON string, not a number.`);
  }
}

function refuseMany({ transaction }: Plan, count: number, { mode, limit = Infinity }: ServiceOrder): void {
  if (count <= limit) return;
  const raise = mode === 'context' || count <= MAX_ANSWER_RECORDS ? ', or raise limit' : '';
  const advice = `Select fewer${raise}${mode === 'direct' ? ', or page through them with mode=context' : ''}.`;
  const message = `${transaction} gives ${counted(count, 'record')}, more than the limit of ${grouped(limit)}. ${advice}`;
  throw fault(LIMIT_PASSED, message);
}

/** A report's reader may know of the transaction's own limit, but a program cannot. */
function readingLimit({ transaction, options: { limit }, funnel }: Result): Diagnostic[] {
  if (limit === undefined || funnel[0].count < limit) return [];
  return [
    warning('read-limit', `${transaction} stops reading after ${counted(limit, 'record')}, by its option limit.`),
  ];
}

function withLead(lead: Lead, records: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
  const line = new TextEncoder().encode(`${JSON.stringify(lead)}\n`);
  return records.pipeThrough(new TransformStream({ start: (controller) => controller.enqueue(line) }));
}

export async function serviceTask(task: Task, order: ServiceOrder, lent: Lent): Promise<Made> {
  const { access, standing } = noting(task, lent.access);
  const run = await readTask(task, { ...lent, access });
  const { result, count } = await locating(run.notebook, async () => {
    refuseNumbers(run, serviceIndex(run), order.numbers);
    const plan = await planOf(run);
    refuseUnallowed(plan);
    const found = await runPlan(plan, run);
    const length = found.summary ? tableOf(found).length : found.count;
    refuseMany(plan, length, order);
    return { result: found, count: length };
  });
  // The profile has allowed JSON, and these lines become JSON.
  const lines = { ...result, allowance: undefined, warnings: [...result.warnings, ...readingLimit(result)] };
  const { body, warnings } = await renderingOf(run.notebook, lines, { format: 'jsonl' });
  if (task.choices.strict && warnings.length)
    throw new FanfoldError([...warnings, error('strict', 'The run gave warnings, and strict allows none.')]);
  const head = {
    transaction: result.transaction,
    version: task.stored?.version ?? 1,
    count,
    warnings: warnings.map(({ code, message }) => ({ code, message })),
  };
  return { body: withLead({ head, standing }, body), transaction: head.transaction, warnings: warnings.length };
}
