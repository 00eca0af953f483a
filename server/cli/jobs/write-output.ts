import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fault } from '../../../core/index.ts';
import { reasonOf } from '../../files/read-file.ts';
import { writeWhole } from '../../files/write-whole.ts';
import { documentOf, documentsOf, outputOf, readDocument } from '../../jobs/output.ts';
import { type Caller } from '../../rights/caller.ts';
import { readSpool } from '../../spools/spools.ts';
import { type StoreSettings } from '../../store/open-store.ts';
import { WrongCall } from '../arguments.ts';
import { printAll } from '../run.ts';
import { spareStore } from '../spare-store.ts';

export interface OutputFlags extends StoreSettings {
  readonly output?: string;
  readonly document?: string;
}

export function isFolderPath(path = ''): boolean {
  return /[/\\]$/.test(path);
}

/** To standard output, to a file, or each document into a folder. */
export async function writeOutput(caller: Caller, id: string, flags: OutputFlags): Promise<void> {
  const [{ store }, { output: path = '-', document: number }] = [caller, flags];
  const output = await outputOf(caller, id);
  const document = number === undefined ? undefined : await documentOf(store, output, number);
  const write = async (to: string, bytes: AsyncIterable<Uint8Array>): Promise<void> => {
    await spareStore(to, flags);
    await writeWhole(to, bytes);
  };
  if (isFolderPath(path)) {
    await mkdir(path, { recursive: true }).catch((thrown: unknown) => {
      throw fault('unwritable-file', `Cannot make the folder ${path}: ${reasonOf(thrown)}.`);
    });
    for (const each of document ? [document] : await documentsOf(store, output))
      await write(join(path, each.fileName), readDocument(store, output, each));
    return;
  }
  const bytes = document ? readDocument(store, output, document) : readSpool(store, output);
  if (path !== '-') return write(path, bytes);
  const { mediaType, fileName } = document ?? output;
  if (process.stdout.isTTY && !/^text\/|json/.test(mediaType))
    throw new WrongCall(`${fileName} cannot be shown on a terminal. Add -o ${fileName}.`);
  await printAll(bytes);
}
