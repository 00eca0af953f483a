import { fstatSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { type CsvOptions, located, receiptText } from '../../core/index.ts';
import { FORMAT_NAMES, FORMATS, type OutputFormat } from '../../layouts/index.ts';
import { writeWhole } from '../files/write-whole.ts';
import { fontFiles } from '../fonts/font-folder.ts';
import { deliverRun, receiptOf } from '../maintenance/apply-run.ts';
import { countOf, plannedResultOf, renderingOf } from '../runs/run-notebook.ts';
import { WrongCall } from './arguments.ts';
import { type RunFlags, warn } from './open-run.ts';
import { deliveryText } from './preview-text.ts';
import { print } from './print.ts';
import { clearProgress, oneLine, showProgress } from './terminal.ts';
import { withRun } from './with-run.ts';

interface OutputFlags extends Readonly<CsvOptions> {
  readonly format?: OutputFormat;
  readonly output?: string;
  readonly formatted?: boolean;
  readonly fonts?: string;
  readonly dryRun?: boolean;
  readonly idempotencyKey?: string;
}

export function formatOfPath(path: string): OutputFormat {
  const extension = extname(path).slice(1).toLowerCase();
  return FORMAT_NAMES.find((name) => FORMATS[name].extension === extension) ?? 'text';
}

/** Call it before writing to standard output. */
export function refuseTerminal(format: OutputFormat): void {
  const { binary, extension } = FORMATS[format];
  const what = format === 'pdf' ? 'A PDF' : `The format ${format}`;
  if (binary && process.stdout.isTTY)
    throw new WrongCall(`${what} cannot be shown on a terminal. Add -o report.${extension}.`);
}

export async function refuseOverwriting(output: string, inputs: readonly string[]): Promise<void> {
  const [target, ...sources] = await Promise.all(
    [output, ...inputs].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  if (target?.isFile() && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new WrongCall(`${output} is one of the files that this run reads. Write the report to another.`);
  }
}

export async function printAll(chunks: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const chunk of chunks) if (!(await print(chunk))) return;
}

export async function run(path: string, flags: RunFlags & OutputFlags): Promise<void> {
  const output = flags.output === '-' || flags.output === '/dev/stdout' ? undefined : flags.output;
  const format = flags.format ?? formatOfPath(output ?? '');
  const { formatted, delimiter, bom, fonts } = flags;
  if (output === undefined) refuseTerminal(format);
  if (format !== 'csv' && (delimiter ?? bom) !== undefined)
    throw new WrongCall(`--delimiter and --bom are for CSV, but the format is ${format}. Add --format csv.`);
  if (fonts !== undefined) await fontFiles(fonts);
  // Progress would be drawn over a report that goes to the screen, directly or through a pager.
  const toFile = output !== undefined || fstatSync(process.stdout.fd).isFile();
  const settings = { format, formatted, delimiter, bom, fonts, onProgress: toFile ? showProgress : undefined };
  const body = await withRun(path, flags, { command: 'run', format }, async (opened) => {
    if (output !== undefined) await refuseOverwriting(output, opened.paths);
    const { plan, result } = await plannedResultOf(opened);
    const isWanted = !plan.destination || (flags.format ?? flags.output) !== undefined;
    const rendering = isWanted ? await renderingOf(opened.notebook, result, settings) : undefined;
    warn(rendering?.warnings ?? located(opened.notebook.source, result.warnings), flags);
    if (plan.maintenance && process.stderr.isTTY)
      process.stderr.write('This only shows the change. fanfold apply makes it.\n');
    if (plan.destination) {
      const delivered = await deliverRun(opened, plan, result, flags);
      opened.noteWritten?.({ outcome: delivered.outcome, receipt: receiptOf(delivered) });
      const line = `${delivered.outcome === 'done' ? oneLine(receiptText(delivered.receipt)) : deliveryText(delivered)}\n`;
      if (rendering) process.stderr.write(line);
      else await print(line);
    }
    return rendering?.body;
  });
  if (body) await (output === undefined ? printAll(body) : writeWhole(output, body));
  clearProgress();
}

export async function count(path: string, flags: RunFlags): Promise<void> {
  const found = await withRun(path, flags, { command: 'count' }, countOf);
  warn(found.warnings, flags);
  await print(`${found.count}\n`);
}
