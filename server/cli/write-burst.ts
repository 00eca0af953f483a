import { mkdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fault } from '../../core/index.ts';
import { type Burst } from '../../layouts/index.ts';
import { reasonOf } from '../files/read-file.ts';
import { writeWhole } from '../files/write-whole.ts';
import { WrongCall } from './arguments.ts';

/** Where the documents of a burst go, or undefined if the call asks for one report. */
export async function burstTarget(output: string | undefined, isAsked = false): Promise<'zip' | 'folder' | undefined> {
  if (output !== undefined && /[/\\]$/.test(output)) return 'folder';
  if (output?.toLowerCase().endsWith('.zip')) return 'zip';
  if (!isAsked) return undefined;
  if (output === undefined) {
    if (!process.stdout.isTTY) return 'zip';
    throw new WrongCall('A burst cannot be shown on a terminal. Add -o documents.zip, or -o FOLDER/.');
  }
  const found = await stat(output).catch(() => undefined);
  if (found && !found.isFile()) return found.isDirectory() ? 'folder' : 'zip';
  throw new WrongCall('--burst makes many documents. Give -o a name that ends in .zip, or a folder that ends in /.');
}

/** Each file is written whole, in place of any of its name. */
export async function writeFiles(folder: string, burst: Burst): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((thrown: unknown) => {
    throw fault('unwritable-file', `Cannot make the folder ${folder}: ${reasonOf(thrown)}.`);
  });
  for await (const { envelope, body } of burst.files()) await writeWhole(join(folder, envelope.fileName), body);
}
