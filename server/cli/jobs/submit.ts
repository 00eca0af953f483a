import { type Command } from 'commander';
import {
  type CsvOptions,
  FanfoldError,
  fault,
  isError,
  type MaintenanceOrder,
  receiptText,
} from '../../../core/index.ts';
import { type OutputFormat } from '../../../layouts/index.ts';
import { destinationSchema } from '../../job-templates/shapes.ts';
import { type JobDesk } from '../../jobs/desk.ts';
import { submitJob } from '../../jobs/submit-job.ts';
import { type JobOrder } from '../../jobs/terms.ts';
import { type Caller } from '../../rights/caller.ts';
import { say } from '../admin/listing.ts';
import { checkedFlags } from '../admin/profile-flags.ts';
import { WrongCall } from '../arguments.ts';
import { type RunFlags } from '../open-run.ts';
import { formatOfPath } from '../run.ts';
import { destinationOf } from '../schedules/definition-flags.ts';
import { spareStore } from '../spare-store.ts';
import { oneLine, printDiagnostics } from '../terminal.ts';
import { awaitJob, type WaitFlags } from './await-job.ts';
import { postedForm } from './posted-form.ts';
import { withDesk } from './with-desk.ts';
import { isFolderPath, type OutputFlags, writeOutput } from './write-output.ts';

interface SubmitFlags
  extends
    RunFlags,
    WaitFlags,
    OutputFlags,
    Readonly<CsvOptions>,
    Pick<MaintenanceOrder, 'dryRun' | 'all' | 'seen'>,
    Pick<JobOrder, 'apply' | 'template' | 'skipEmpty' | 'idempotencyKey'> {
  readonly format?: OutputFormat;
  readonly formatted?: boolean;
  readonly destination?: string;
  readonly to?: string[];
  readonly subject?: string;
  readonly records?: string;
  readonly wait?: boolean;
}

const FOR_APPLY = ['records', 'all', 'seen'] as const;
const FOR_A_REPORT = ['format', 'formatted', 'delimiter', 'bom', 'change', 'destination', 'to', 'subject'] as const;

function formatOf({ format, output }: SubmitFlags): Pick<JobOrder, 'usualFormat'> & { format?: OutputFormat } {
  if (format !== undefined || output === undefined || output === '-') return { format };
  if (isFolderPath(output) || /\.zip$/i.test(output)) return { usualFormat: 'pdf' };
  return { format: formatOfPath(output) };
}

function refuseIdleFlags(flags: SubmitFlags): void {
  const idle = flags.apply ? FOR_A_REPORT : FOR_APPLY;
  const found = idle.find((name) => flags[name] !== undefined && !(name === 'format' && flags.format === 'json'));
  if (found) throw new WrongCall(`--${found} is for ${flags.apply ? 'a report, and --apply makes none' : '--apply'}.`);
}

async function orderOf(name: string, flags: SubmitFlags): Promise<JobOrder> {
  const { library, notebookVersion: version, transaction, narrow, now, formatted, strict, delimiter, bom } = flags;
  const { apply, template, skipEmpty, idempotencyKey, dryRun, all, seen } = flags;
  const destination = checkedFlags(destinationSchema.optional(), destinationOf(flags));
  const { format, usualFormat } = formatOf(flags);
  if (library === undefined && version !== undefined)
    throw new WrongCall('--notebook-version is for a stored notebook. Name its library with --library.');
  refuseIdleFlags(flags);
  if (format !== 'csv' && (delimiter ?? bom) !== undefined)
    throw new WrongCall('--delimiter and --bom are for CSV. Add --format csv.');
  const [inputs, changes] = [Object.fromEntries(flags.input ?? []), flags.change];
  return {
    ...(await postedForm(name, flags)),
    notebook: library === undefined ? undefined : { library, name, version },
    choices: { format, transaction, narrow, inputs, changes, now, formatted, strict, delimiter, bom },
    order: { dryRun, all, seen },
    ...{ usualFormat, apply, template, destination, skipEmpty, idempotencyKey },
  };
}

/** Throws unless the job ends well. */
export async function finish(caller: Caller, desk: JobDesk, id: string, flags: WaitFlags & OutputFlags): Promise<void> {
  const { status, diagnostics, skipped, receipt } = await awaitJob(caller, desk, id, flags);
  if (diagnostics.some(isError)) throw new FanfoldError(diagnostics);
  printDiagnostics(diagnostics);
  if (status === 'cancelled') throw fault('job-cancelled', 'The job was cancelled.');
  if (receipt) process.stderr.write(`${oneLine(receiptText(receipt))}\n`);
  if (skipped) process.stderr.write('The job found no records, and made no output.\n');
  else if (flags.output !== undefined) await writeOutput(caller, id, flags);
}

export async function submit(name: string, _: unknown, command: Command): Promise<void> {
  const flags = command.optsWithGlobals<SubmitFlags>();
  const { output, library } = flags;
  await spareStore(output, flags);
  const order = await orderOf(name, flags);
  const work = async (caller: Caller, desk: JobDesk): Promise<void> => {
    const { job } = await submitJob(caller, desk, order);
    // Standard output is the report's, if that goes there.
    if (output === '-') process.stderr.write(`${job.id}\n`);
    else await say(job.id);
    if ((flags.wait ?? flags.here ?? flags.timeout ?? output) !== undefined) await finish(caller, desk, job.id, flags);
  };
  await withDesk(command, work, { creates: library === undefined });
}
