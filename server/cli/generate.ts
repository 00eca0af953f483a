import { dirname, relative, sep } from 'node:path';
import { Readable } from 'node:stream';
import { writeWhole } from '../files/write-whole.ts';
import { programOf } from '../runs/program-of.ts';
import { openRun, type RunFlags, warn } from './open-run.ts';
import { print } from './print.ts';

export interface GenerateFlags extends RunFlags {
  readonly output?: string;
  readonly exits?: string;
}

export async function generate(path: string, flags: GenerateFlags): Promise<void> {
  const output = flags.output === '-' || flags.output === '/dev/stdout' ? undefined : flags.output;
  const fromProgram = (to: string): string => relative(dirname(output ?? '.'), to).replaceAll(sep, '/') || '.';
  const { text, warnings } = await programOf(await openRun(path, flags), { folder: fromProgram(dirname(path)) });
  warn(warnings, flags);
  await (output === undefined ? print(text) : writeWhole(output, Readable.from([Buffer.from(text)])));
}
