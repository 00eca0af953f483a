import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { FORMAT_NAMES, FORMATS, type OutputFormat, RESERVED_FORMATS } from '../../layouts/index.ts';
import { writeWhole } from '../files/write-whole.ts';
import { formatNamed } from '../runs/output-format.ts';
import { countOf, renderingOf, resultOf } from '../runs/run-notebook.ts';
import { WrongCall } from './arguments.ts';
import { openRun, type RunFlags, warn } from './open-run.ts';
import { clearProgress, showProgress } from './terminal.ts';

interface OutputFlags {
  readonly format?: OutputFormat;
  readonly output?: string;
  readonly formatted?: boolean;
}

function formatOfPath(path: string): OutputFormat {
  const extension = extname(path).slice(1).toLowerCase();
  const reserved = RESERVED_FORMATS.includes(extension) && formatNamed(extension);
  if (reserved && 'problem' in reserved) throw new WrongCall(reserved.problem);
  return FORMAT_NAMES.find((name) => FORMATS[name].extension === extension) ?? 'text';
}

async function refuseOverwriting(output: string, inputs: readonly string[]): Promise<void> {
  const [target, ...sources] = await Promise.all(
    [output, ...inputs].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  if (target?.isFile() && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new WrongCall(`${output} is one of the files that this run reads. Write the report to another.`);
  }
}

async function print(chunks: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const chunk of chunks) {
    await new Promise<void>((resolve, reject) =>
      process.stdout.write(chunk, (failure) => (failure ? reject(failure) : resolve())),
    );
  }
}

export async function run(path: string, flags: RunFlags & OutputFlags): Promise<void> {
  const output = flags.output === '-' ? undefined : flags.output;
  const format = flags.format ?? formatOfPath(output ?? '');
  const onScreen = output === undefined && process.stdout.isTTY;
  if (onScreen && format === 'pdf') throw new WrongCall('A PDF cannot be shown on a terminal. Add -o report.pdf.');
  const opened = await openRun(path, flags);
  if (output !== undefined) await refuseOverwriting(output, opened.paths);
  const settings = { format, formatted: flags.formatted, onProgress: onScreen ? undefined : showProgress };
  const { body, warnings } = await renderingOf(opened.notebook, await resultOf(opened), settings);
  warn(warnings, flags);
  await (output === undefined ? print(body) : writeWhole(output, body));
  clearProgress();
}

export async function count(path: string, flags: RunFlags): Promise<void> {
  const found = await countOf(await openRun(path, flags));
  warn(found.warnings, flags);
  process.stdout.write(`${found.count}\n`);
}
