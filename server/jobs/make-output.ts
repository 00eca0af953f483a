// Runs a job's transaction in a worker of the batch pool, and spools what it makes.
import { counted, type Diagnostic, FanfoldError, type Progress } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { type Access } from '../runs/access.ts';
import { type PreparedRun, prepareRun, type RunPlace } from '../runs/prepare-run.ts';
import { dropSpool, readWholeSpool, type Spool, writeSpool } from '../spools/spools.ts';
import { OverLimit } from '../workers/job.ts';
import { type JobOutput } from '../workers/messages.ts';
import { type Outcome, type RenderPool } from '../workers/pool.ts';
import { type Attempt } from './attempt.ts';
import { HiddenOutage, isPassingFault } from './faults.ts';
import { fenced } from './fenced.ts';
import { type JobResult, termsIn } from './job-rows.ts';
import { writeDocuments } from './output.ts';
import { pinnedNotebook } from './terms.ts';

export interface Workshop {
  readonly pool: RenderPool;
  readonly place: RunPlace;
}

export interface MadeOutput {
  readonly result: JobResult;
  /** Not kept yet. A job that is skipped has none. */
  readonly spool?: Spool;
}

type Report = Extract<Outcome, { kind: 'report' }>;

const MAX_WARNINGS = 100;
const REFUSED_CHANGES = ['problems', 'conflicts', 'stale'];

async function prepare(attempt: Attempt, owner: Caller, place: RunPlace): Promise<PreparedRun> {
  const { id, body } = attempt.row;
  const terms = termsIn(attempt.row);
  const { choices, clock, contentType, bodySize, order, apply, destination, skipEmpty, template, limits } = terms;
  const { task, lent } = await prepareRun(owner, place, {
    notebook: await pinnedNotebook(owner, terms),
    choices,
    contentType,
    body: body === null ? new Uint8Array() : await readWholeSpool(owner.store, { id: body, size: bodySize }),
    act: apply ? 'apply' : undefined,
    // However many attempts there are, records change once.
    order: { ...order, idempotencyKey: `job:${id}` },
  });
  const { context } = task;
  const bound = limits && { whose: `the job template ${template}`, settings: { batch: limits } };
  const onProgress = ({ step, subject, share }: Progress): void => {
    attempt.progress = { stage: step, subject, share, bytes: attempt.progress.bytes };
  };
  return {
    task: {
      ...task,
      choices: { ...choices, now: clock },
      context: { ...context, profile: context.profile && { ...context.profile, bound } },
      job: { destination, skipEmpty },
    },
    lent: { ...lent, access: fenced(attempt, lent.access), onProgress },
  };
}

async function* counting(attempt: Attempt, { body }: Report): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const piece of body instanceof Uint8Array ? [body] : body) {
    attempt.progress = { ...attempt.progress, stage: 'writing', bytes: (bytes += piece.length) };
    yield piece;
  }
}

/** What an applied transaction answers, as the job's one document. */
function answerOutput({ transaction, written }: Report, { size }: Spool): JobOutput {
  const file = { fileName: `${transaction.replace(/[^\p{L}\p{N}_-]+/gu, '_')}.json`, mediaType: 'application/json' };
  const receipt = written?.receipt;
  const records = receipt ? receipt.added + receipt.updated + receipt.deleted : 0;
  const document = { ...file, number: 1, label: transaction, records, to: [], offset: 0, length: size };
  return { ...file, records, skipped: false, burst: false, documents: [document] };
}

function resultOf(report: Report, output: JobOutput, size: number): JobResult {
  const { records, skipped, fileName, mediaType, documents, dispatch } = output;
  const isWhole = dispatch?.documents.length === 1;
  return {
    transaction: report.transaction,
    records,
    warningCount: report.warnings,
    warnings: report.diagnostics?.slice(0, MAX_WARNINGS) ?? [],
    receipt: report.written?.receipt,
    file: skipped ? undefined : { fileName, mediaType, size, documents: documents.length },
    dispatch: dispatch && { ...dispatch, documents: isWhole ? dispatch.documents : undefined },
  };
}

async function spooled(attempt: Attempt, report: Report): Promise<MadeOutput> {
  const { store } = attempt.desk;
  if (REFUSED_CHANGES.includes(report.written?.outcome ?? '')) {
    const { diagnostics } = (await new Response(report.body).json()) as { diagnostics: Diagnostic[] };
    throw new FanfoldError(diagnostics);
  }
  const spool = await writeSpool(store, counting(attempt, report));
  const output = report.output() ?? answerOutput(report, spool);
  if (output.skipped) await dropSpool(store, spool.id);
  else await writeDocuments(store, spool, output.documents);
  return { result: resultOf(report, output, spool.size), spool: output.skipped ? undefined : spool };
}

export async function makeOutput(attempt: Attempt, owner: Caller, { pool, place }: Workshop): Promise<MadeOutput> {
  const { template, maxSeconds: own = Infinity } = termsIn(attempt.row);
  const { task, lent } = await prepare(attempt, owner, place);
  const seconds = Math.min(own, attempt.desk.settings.jobSeconds);
  const setting = seconds < own ? '--job-seconds' : `the limit of the job template ${template}`;
  const message = `The job took longer than the limit of ${counted(seconds, 'second')}. Select fewer records, or raise ${setting}.`;
  const stopper = new AbortController();
  const deadline = setTimeout(() => stopper.abort(new OverLimit(message)), 1000 * seconds);
  const signal = AbortSignal.any([attempt.signal, stopper.signal]);
  // Its owner is not told why a shared file cannot be read, but whether to try again depends on it.
  const causes: Diagnostic[] = [];
  const sharedFileFailed: Access['sharedFileFailed'] = (diagnostics) => {
    causes.push(...diagnostics);
    return lent.access.sharedFileFailed(diagnostics);
  };
  try {
    const outcome = await pool.render(task, signal, { ...lent, access: { ...lent.access, sharedFileFailed } });
    if (outcome.kind === 'busy') throw new Error('The batch pool has more jobs than workers.');
    if (outcome.kind === 'refused')
      throw new (causes.length && isPassingFault(causes) ? HiddenOutage : FanfoldError)(outcome.diagnostics);
    return await spooled(attempt, outcome);
  } catch (thrown) {
    const why: unknown = signal.aborted ? signal.reason : thrown;
    // An output that is not read to its end would hold its worker.
    stopper.abort();
    throw why;
  } finally {
    clearTimeout(deadline);
  }
}
