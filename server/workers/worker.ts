import { once } from 'node:events';
import { type MessagePort } from 'node:worker_threads';
import { type Diagnostic, error, FanfoldError, fault, isError } from '../../core/index.ts';
import { borrowedHost } from '../exits/lent-host.ts';
import { maintenanceTask } from '../maintenance/apply-task.ts';
import { deliverRun, receiptOf } from '../maintenance/apply-run.ts';
import { plannedResultOf, renderingOf } from '../runs/run-notebook.ts';
import { checkTask } from './check-task.ts';
import { runErrand } from './errands.ts';
import { borrow } from './lend.ts';
import { type ErrandTask, type Lent, type FromWorker, type Made, type Task } from './messages.ts';
import { BAD_REQUEST } from './form-parts.ts';
import { readTask } from './read-task.ts';

/** A report of up to this size goes out whole, with its length. */
const PIECE_BYTES = 1 << 20;

async function nextPiece(
  reader: ReadableStreamDefaultReader<Uint8Array>,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; last: boolean }> {
  const chunks: Uint8Array[] = [];
  let [length, last] = [0, false];
  while (!last && length < PIECE_BYTES) {
    const { done, value = new Uint8Array() } = await reader.read();
    chunks.push(value);
    [length, last] = [length + value.length, done];
  }
  const bytes = new Uint8Array(length);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return { bytes, last };
}

function refuseIfStrict({ choices }: Task, warnings: readonly Diagnostic[]): void {
  if (choices.strict && warnings.length)
    throw new FanfoldError([...warnings, error('strict', 'The run gave warnings, and strict allows none.')]);
}

async function make(task: Task | ErrandTask, lent: Lent): Promise<Made> {
  if ('errand' in task)
    return {
      body: await runErrand(task.errand, task.input, { ...lent, body: task.body }),
      transaction: '',
      warnings: 0,
    };
  if (task.check) {
    const checked = await checkTask(task, lent);
    const warnings = checked.diagnostics.filter((each) => !isError(each)).length;
    return { body: new Blob([`${JSON.stringify(checked, null, 2)}\n`]).stream(), transaction: 'check', warnings };
  }
  if (task.act) return maintenanceTask(task, lent);
  const run = await readTask(task, lent);
  if (task.generate) {
    const { name, text, warnings } = await (await import('../runs/program-of.ts')).programOf(run);
    refuseIfStrict(task, warnings);
    return { body: new Blob([text]).stream(), transaction: name.replace(/\.ts$/, ''), warnings: warnings.length };
  }
  const { plan, result } = await plannedResultOf(run);
  // Pages for a screen are looked at, and keep nothing.
  const destination = task.choices.screen ? undefined : plan.destination;
  if (destination && !task.order) {
    const message = `${plan.transaction} writes to the user file ${destination.userFile}, so it takes a POST. With dryRun=true it gives the report alone.`;
    throw fault('needs-post', message);
  }
  const { body, warnings } = await renderingOf(run.notebook, result, { ...task.choices, fonts: task.context.fonts });
  refuseIfStrict(task, warnings);
  const made = { body, transaction: result.transaction, warnings: warnings.length };
  if (!destination || !task.order || task.order.dryRun) return made;
  const delivered = await deliverRun(run, plan, result, task.order);
  return { ...made, written: { outcome: delivered.outcome, receipt: receiptOf(delivered) } };
}

async function deliver(task: Task | ErrandTask, port: MessagePort, lent: Lent): Promise<void> {
  const { body, ...about } = await make(task, lent);
  for (const reader = body.getReader(); ; await once(port, 'message')) {
    const piece = await nextPiece(reader);
    port.postMessage({ kind: 'piece', ...piece, ...about } satisfies FromWorker, [piece.bytes.buffer]);
    if (piece.last) return;
  }
}

interface Work {
  readonly task: Task | ErrandTask;
  readonly port: MessagePort;
  readonly accessPort: MessagePort;
  /** Leads to the exits, if any may run. */
  readonly exitPort?: MessagePort;
}

/** Runs in a worker thread: makes one report, a piece each time the port asks. */
export default async function work({ task, port, accessPort, exitPort }: Work): Promise<void> {
  port.postMessage({ kind: 'started' } satisfies FromWorker);
  try {
    await deliver(task, port, { access: borrow(accessPort), exits: exitPort && borrowedHost(exitPort) });
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    const { diagnostics } = thrown;
    port.postMessage({
      kind: 'refused',
      fault: diagnostics[0].code === BAD_REQUEST ? 'request' : 'notebook',
      diagnostics,
    } satisfies FromWorker);
  }
}
