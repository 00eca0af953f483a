import { fstatSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { type CsvOptions } from '../../core/index.ts';
import { FORMAT_NAMES, FORMATS, type OutputFormat } from '../../layouts/index.ts';
import { writeWhole } from '../files/write-whole.ts';
import { fontFiles } from '../fonts/font-folder.ts';
import { countOf, renderingOf, resultOf } from '../runs/run-notebook.ts';
import { WrongCall } from './arguments.ts';
import { type RunFlags, warn } from './open-run.ts';
import { print } from './print.ts';
import { clearProgress, showProgress } from './terminal.ts';
import { withRun } from './with-run.ts';

interface OutputFlags extends Readonly<CsvOptions> {
  readonly format?: OutputFormat;
  readonly output?: string;
  readonly formatted?: boolean;
  readonly fonts?: string;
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
    const rendering = await renderingOf(opened.notebook, await resultOf(opened), settings);
    warn(rendering.warnings, flags);
    return rendering.body;
  });
  await (output === undefined ? printAll(body) : writeWhole(output, body));
  clearProgress();
}

export async function count(path: string, flags: RunFlags): Promise<void> {
  const found = await withRun(path, flags, { command: 'count' }, countOf);
  warn(found.warnings, flags);
  await print(`${found.count}\n`);
}
