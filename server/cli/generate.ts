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
import { type OpenRun, openRun, type RunFlags, warn } from './open-run.ts';
import { print } from './print.ts';
import { refuseOverwriting } from './run.ts';
import { withRun } from './with-run.ts';

export interface GenerateFlags extends RunFlags {
  readonly output?: string;
  readonly force?: boolean;
  readonly client?: boolean;
  readonly openapi?: boolean;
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

async function refuseOutput(output: string | undefined, { paths }: OpenRun, { force }: GenerateFlags): Promise<void> {
  if (output !== undefined) await refuseOverwriting(output, paths);
  if (output !== undefined && !force) await refuseLosingChanges(output);
}

/** JSON has no comment for a stamp. */
async function put(output: string | undefined, text: string, { openapi }: GenerateFlags): Promise<void> {
  if (output === undefined) await print(text);
  else await writeWhole(output, Readable.from([Buffer.from(openapi ? text : stamped(text))]));
}

async function generateForService(name: string, output: string | undefined, flags: GenerateFlags): Promise<void> {
  const { documentOf } = await import('../data-services/documents.ts');
  const text = await withRun(name, flags, { command: 'check' }, async (run) => {
    await refuseOutput(output, run, flags);
    const notebook = basename(run.notebook.source.name).replace(/(\.fanfold)?\.[^.]*$/i, '');
    const place = { library: run.environment.library, notebook, version: flags.notebookVersion };
    return documentOf(run, flags.client ? 'client' : 'openapi', place);
  });
  await put(output, text, flags);
}

export async function generate(path: string, flags: GenerateFlags): Promise<void> {
  const output = flags.output === '-' || flags.output === '/dev/stdout' ? undefined : flags.output;
  if (flags.client || flags.openapi) return generateForService(path, output, flags);
  if ((flags.library ?? flags.notebookVersion ?? flags.user) !== undefined)
    throw new WrongCall('A program is written from a file. --library and --user go with --client or --openapi.');
  const run = await openRun(path, flags);
  await refuseOutput(output, run, flags);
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
  await put(output, text, flags);
}
