import { fstatSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type CsvOptions, located, receiptText } from '../../core/index.ts';
import { archiveOf, FORMAT_NAMES, FORMATS, type OutputFormat } from '../../layouts/index.ts';
import { writeWhole } from '../files/write-whole.ts';
import { fontFiles } from '../fonts/font-folder.ts';
import { burstOf, countOf, plannedResultOf, renderingOf } from '../runs/run-notebook.ts';
import { WrongCall } from './arguments.ts';
import { type RunFlags, warn } from './open-run.ts';
import { deliveryText } from './preview-text.ts';
import { print } from './print.ts';
import { clearProgress, oneLine, showProgress } from './terminal.ts';
import { withRun } from './with-run.ts';
import { burstTarget, writeFiles } from './write-burst.ts';

interface OutputFlags extends Readonly<CsvOptions> {
  readonly format?: OutputFormat;
  readonly output?: string;
  readonly burst?: boolean;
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

/** A stream's own iterator lets go of it at the end, for which Node first makes a whole new context. */
async function* chunksOf(body: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = body.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export async function run(path: string, flags: RunFlags & OutputFlags): Promise<void> {
  const output = flags.output === '-' || flags.output === '/dev/stdout' ? undefined : flags.output;
  const target = await burstTarget(output, flags.burst);
  const format = flags.format ?? (target ? 'pdf' : formatOfPath(output ?? ''));
  const { formatted, delimiter, bom, fonts } = flags;
  if (output === undefined) refuseTerminal(format);
  if (format !== 'csv' && (delimiter ?? bom) !== undefined)
    throw new WrongCall(`--delimiter and --bom are for CSV, but the format is ${format}. Add --format csv.`);
  if (fonts !== undefined) await fontFiles(fonts);
  // Progress would be drawn over a report that goes to the screen, directly or through a pager.
  const toFile = output !== undefined || fstatSync(process.stdout.fd).isFile();
  const settings = { format, formatted, delimiter, bom, fonts, onProgress: toFile ? showProgress : undefined };
  const made = await withRun(path, flags, { command: 'run', format }, async (opened) => {
    if (output !== undefined) await refuseOverwriting(output, opened.paths);
    const { plan, result } = await plannedResultOf(opened);
    const isWanted = !plan.destination || (flags.format ?? flags.output ?? target) !== undefined;
    const burst = target && (await burstOf(opened.notebook, result, settings));
    const rendering =
      burst ?? (isWanted ? await renderingOf(opened.notebook, result, { ...settings, borrows: true }) : undefined);
    if (target === 'folder')
      for (const { fileName } of burst?.envelopes ?? [])
        await refuseOverwriting(join(output ?? '', fileName), opened.paths);
    warn(rendering?.warnings ?? located(opened.notebook.source, result.warnings), flags);
    if (plan.maintenance && process.stderr.isTTY)
      process.stderr.write('This only shows the change. fanfold apply makes it.\n');
    const named = result.sending?.destination?.name;
    if (named && process.stderr.isTTY) process.stderr.write(`This sends nothing to ${oneLine(named)}. A job does.\n`);
    if (plan.destination) {
      const { deliverRun, receiptOf } = await import('../maintenance/apply-run.ts');
      const delivered = await deliverRun(opened, plan, result, flags);
      opened.noteWritten?.({ outcome: delivered.outcome, receipt: receiptOf(delivered) });
      const line = `${delivered.outcome === 'done' ? oneLine(receiptText(delivered.receipt)) : deliveryText(delivered)}\n`;
      if (rendering) process.stderr.write(line);
      else await print(line);
    }
    if (!rendering || 'body' in rendering) return rendering?.body;
    return target === 'folder' ? rendering : archiveOf(rendering.files(), format, result.now);
  });
  if (made && 'files' in made) await writeFiles(output ?? '', made);
  else if (made) await (output === undefined ? printAll(chunksOf(made)) : writeWhole(output, chunksOf(made)));
  clearProgress();
}

export async function count(path: string, flags: RunFlags): Promise<void> {
  const found = await withRun(path, flags, { command: 'count' }, countOf);
  warn(found.warnings, flags);
  await print(`${found.count}\n`);
}
