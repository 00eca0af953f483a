// A worker's side of the routes apply and form.
import { type Diagnostic, fault, type MaintenanceOrder, transactionIndex, warning } from '../../core/index.ts';
import { type Run } from '../runs/run-notebook.ts';
import { type JobRequest, type Lent, type Made, type Task } from '../workers/messages.ts';
import { BAD_REQUEST } from '../workers/form-parts.ts';
import { partsOf, readTask } from '../workers/read-task.ts';
import { applyRun, formFor, receiptOf } from './apply-run.ts';
import { parseOrder } from './order.ts';

function asJson(answer: { transaction: string; warnings: readonly Diagnostic[] }): Made {
  const body = new Blob([`${JSON.stringify(answer)}\n`]).stream();
  return { body, transaction: answer.transaction, warnings: answer.warnings.length };
}

function merged(inBody: MaintenanceOrder, inQuery: MaintenanceOrder): MaintenanceOrder {
  const given = Object.entries(inQuery).filter(([, value]) => value !== undefined);
  const twice = given.find(([key, value]) => (inBody[key as keyof MaintenanceOrder] ?? value) !== value);
  if (twice) throw fault(BAD_REQUEST, `${twice[0]} has one value in the query and another in the order.`);
  return { ...inBody, ...Object.fromEntries(given) };
}

/** What is applied makes no report, so a job can neither skip one nor send one. */
function unsentBy({ notebook: { document }, transaction }: Run, { skipEmpty }: JobRequest): Diagnostic[] {
  const { name, destination } = document.transactions[transactionIndex(document, transaction)];
  if (skipEmpty && destination?.userFile !== undefined) {
    const message = `With apply, ${destination.userFile} is written even if there are no records. To skip that, leave apply out: the job then writes it too.`;
    throw fault(BAD_REQUEST, message);
  }
  if (destination?.name === undefined) return [];
  return [warning('not-sent', `${name} was applied, which makes no report, so nothing went to ${destination.name}.`)];
}

export async function maintenanceTask(task: Task, lent: Lent): Promise<Made> {
  const { act, choices } = task;
  const parts = await partsOf(task, act === 'apply' ? ['order', 'records'] : []);
  const [sent, source] = [parts.get('order'), parts.get('records')];
  const order = merged(sent ? parseOrder(sent.bytes, BAD_REQUEST) : {}, { ...task.order, strict: choices.strict });
  if (source && order.records) throw fault(BAD_REQUEST, 'The records come both in the order and as a file. Send one.');
  const run = await readTask(task, lent, parts);
  if (run.changes?.length) throw fault(BAD_REQUEST, "change.RECORD.FIELD is for a report. Send the order's records.");
  if (act === 'form') return asJson(await formFor(run, order));

  const unsent = task.job ? unsentBy(run, task.job) : [];
  const file = source && { source, readPath: run.sources.readPath };
  const { answer, refusals } = await applyRun(run, order, file);
  const whole = refusals.length ? { ...answer, diagnostics: refusals } : answer;
  const [warnings, written] = [
    [...unsent, ...answer.warnings],
    { outcome: answer.outcome, receipt: receiptOf(answer) },
  ];
  return { ...asJson(whole), warnings: warnings.length, diagnostics: task.job && warnings, written };
}
