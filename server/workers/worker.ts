import { once } from 'node:events';
import { getPriority, setPriority } from 'node:os';
import { type MessagePort, workerData } from 'node:worker_threads';
import { type Diagnostic, error, FanfoldError, fault, isError, type Progress, type Result } from '../../core/index.ts';
import { archiveOf } from '../../layouts/index.ts';
import { borrowedHost } from '../exits/lent-host.ts';
import { maintenanceTask } from '../maintenance/apply-task.ts';
import { deliverRun, receiptOf } from '../maintenance/apply-run.ts';
import { fileCache } from '../runs/file-cache.ts';
import { burstOf, plannedResultOf, renderingOf, type Run } from '../runs/run-notebook.ts';
import { checkTask } from './check-task.ts';
import { runErrand } from './errands.ts';
import { jobReport, type JobReport } from './job-output.ts';
import { borrow } from './lend.ts';
import { type ErrandTask, type Lent, type FromWorker, type Made, type Task, type ThreadSettings } from './messages.ts';
import { BAD_REQUEST } from './form-parts.ts';
import { nextPiece } from './next-piece.ts';
import { readTask } from './read-task.ts';

/** A report of up to this size goes out whole, with its length. */
const PIECE_BYTES = 1 << 20;
/** Between pieces, an online report gives way to short ones. */
const LATER_PIECE_BYTES = 1 << 18;
const PROGRESS_MS = 250;

fileCache.limit = (workerData as ThreadSettings).cacheBytes;

function refuseIfStrict({ choices }: Task, warnings: readonly Diagnostic[]): void {
  if (choices.strict && warnings.length)
    throw new FanfoldError([...warnings, error('strict', 'The run gave warnings, and strict allows none.')]);
}

async function reportOf(
  { job, choices, context }: Task,
  { notebook, onProgress }: Run,
  result: Result,
): Promise<Omit<JobReport, 'output'> & Pick<Made, 'output'>> {
  const settings = { ...choices, fonts: context.fonts, onProgress };
  // A job that is asked to burst a transaction without the key fails as any other run does.
  if (job && (result.sending?.burst ?? !choices.burst)) return jobReport(notebook, result, settings, job);
  if (!choices.burst) return renderingOf(notebook, result, { ...settings, borrows: true });
  const burst = await burstOf(notebook, result, settings);
  return { body: archiveOf(burst.files(), choices.format, result.now), warnings: burst.warnings };
}

function progressTo(port: MessagePort): Lent['onProgress'] {
  let last = 0;
  return (progress: Progress) => {
    if (performance.now() - last < PROGRESS_MS) return;
    last = performance.now();
    port.postMessage({ kind: 'progress', progress } satisfies FromWorker);
  };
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
  if (task.service) return (await import('../data-services/service-task.ts')).serviceTask(task, task.service, lent);
  if (task.act) return maintenanceTask(task, lent);
  const run = { ...(await readTask(task, lent)), onProgress: lent.onProgress };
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
  const { body, warnings, output } = await reportOf(task, run, result);
  refuseIfStrict(task, warnings);
  const made = {
    body,
    output,
    transaction: result.transaction,
    warnings: warnings.length,
    diagnostics: task.job && warnings,
  };
  const isSkipped = task.job?.skipEmpty && !result.count;
  if (!destination || !task.order || task.order.dryRun || isSkipped) return made;
  const delivered = await deliverRun(run, plan, result, task.order);
  return { ...made, written: { outcome: delivered.outcome, receipt: receiptOf(delivered) } };
}

async function deliver(task: Task | ErrandTask, port: MessagePort, lent: Lent): Promise<void> {
  const { body, output: outputOf, ...about } = await make(task, lent);
  const [reader, laterSize] = [body.getReader(), 'job' in task && task.job ? PIECE_BYTES : LATER_PIECE_BYTES];
  let length = 0;
  // Each piece is made while the last is on its way, and sent when it is asked for.
  for (let asked: Promise<unknown> | undefined; ; asked = once(port, 'message')) {
    const piece = await nextPiece(reader, length ? laterSize : PIECE_BYTES);
    await asked;
    length += piece.bytes.length;
    const output = piece.last ? outputOf?.(length) : undefined;
    port.postMessage({ kind: 'piece', ...piece, ...about, output } satisfies FromWorker, [piece.bytes.buffer]);
    if (piece.last) return;
  }
}

/**
 * Busy reports must not keep the main thread from answering and refusing, nor jobs the online reports from running. A
 * thread that runs jobs runs nothing else. Only on Linux is a priority a thread's own, and not its process's.
 */
function giveWay(isJob: boolean): void {
  try {
    if (process.platform === 'linux') setPriority(Math.min(19, getPriority(process.pid) + (isJob ? 10 : 3)));
  } catch {
    // Where that is forbidden, all threads share alike.
  }
}

interface Work {
  readonly task: Task | ErrandTask;
  readonly port: MessagePort;
  readonly accessPort: MessagePort;
  /** Leads to the exits, if any may run. */
  readonly exitPort?: MessagePort;
}

/** Runs in a worker thread: makes one report, and sends a piece each time the port asks. */
export default async function work({ task, port, accessPort, exitPort }: Work): Promise<void> {
  port.postMessage({ kind: 'started' } satisfies FromWorker);
  try {
    const isJob = 'job' in task && task.job !== undefined;
    giveWay(isJob);
    const onProgress = isJob ? progressTo(port) : undefined;
    await deliver(task, port, { access: borrow(accessPort), exits: exitPort && borrowedHost(exitPort), onProgress });
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    const { diagnostics } = thrown;
    port.postMessage({
      kind: 'refused',
      fault: diagnostics[0].code === BAD_REQUEST ? 'request' : 'notebook',
      diagnostics,
    } satisfies FromWorker);
  } finally {
    fileCache.trim();
  }
}
