import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { Readable } from 'node:stream';
import { type Diagnostic, named, type Notebook, warning } from '../../core/index.ts';
import { isBundle } from '../../datasets/index.ts';
import { isInside, readLocal } from '../files/read-file.ts';
import { writeWhole } from '../files/write-whole.ts';
import { programOf } from '../runs/program-of.ts';
import { type Pairs, WrongCall } from './arguments.ts';
import { openRun, type RunFlags, warn } from './open-run.ts';
import { print } from './print.ts';
import { refuseOverwriting } from './run.ts';

export interface GenerateFlags extends RunFlags {
  readonly output?: string;
  readonly force?: boolean;
}

const STAMP = '// fanfold generate replaces this file only while it is unchanged:';

function stamped(program: string): string {
  return `${program}\n${STAMP} ${createHash('sha256').update(program).digest('hex').slice(0, 12)}\n`;
}

/** A program is made to be changed, and generating it again must not throw that work away. */
async function refuseLosingChanges(path: string): Promise<void> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) return;
  const text = (await readFile(path, 'utf8').catch(() => '')).replaceAll('\r\n', '\n');
  const at = text.lastIndexOf(`\n${STAMP}`);
  if (at >= 0 && text !== stamped(text.slice(0, at)))
    throw new WrongCall(`${path} has been changed since it was generated. Write to another file, or add --force.`);
}

/** Relative if both lie in the current folder, which is then taken for a project that moves as a whole. */
function wayTo(folder: string, program?: string): string {
  const isNear = program !== undefined && [folder, program].every((path) => isInside(process.cwd(), resolve(path)));
  return (isNear ? relative(dirname(program), folder) || '.' : resolve(folder)).replaceAll(sep, '/');
}

/** The program reads the files that `--file` names, in place of the notebook's. */
function withPaths(notebook: Notebook, folder: string, replaced: Pairs = new Map()): Notebook {
  const files = { ...notebook.document.files };
  for (const [typed, path] of replaced) {
    for (const name of named(typed, Object.keys(files), String).slice(0, 1))
      files[name] = {
        ...files[name],
        path: relative(folder, path).replaceAll(sep, '/'),
        csv: undefined,
        connection: undefined,
      };
  }
  return { ...notebook, document: { ...notebook.document, files } };
}

async function bundleWarnings(path: string): Promise<Diagnostic[]> {
  const message = `A program cannot read from a bundle. Unpack ${basename(path)} where it is, or run the program with --data.`;
  return (await stat(path)).isFile() && isBundle(await readLocal(path)) ? [warning('bundled-data', message)] : [];
}

export async function generate(path: string, flags: GenerateFlags): Promise<void> {
  const output = flags.output === '-' || flags.output === '/dev/stdout' ? undefined : flags.output;
  const run = await openRun(path, flags);
  if (output !== undefined) await refuseOverwriting(output, run.paths);
  if (output !== undefined && !flags.force) await refuseLosingChanges(output);
  // A data file's own path starts in the current folder.
  const isPlain = !run.notebook.source.text;
  const folder = isPlain ? '.' : dirname(path);
  const { text, warnings } = await programOf(
    { ...run, notebook: withPaths(run.notebook, folder, flags.file) },
    {
      folder: wayTo(folder, output),
      exits: flags.exits && wayTo(flags.exits, output),
      name: output && basename(output),
    },
  );
  warn([...warnings, ...(isPlain ? [] : await bundleWarnings(path))], flags);
  await (output === undefined ? print(text) : writeWhole(output, Readable.from([Buffer.from(stamped(text))])));
}
