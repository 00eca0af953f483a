import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { named, type NotebookDocument } from '../../../core/index.ts';
import { isBundle, type NamedBytes } from '../../../datasets/index.ts';
import { readLocal } from '../../files/read-file.ts';
import { type JobOrder } from '../../jobs/terms.ts';
import { dataPaths, designPaths } from '../../libraries/named-paths.ts';
import { WrongCall } from '../arguments.ts';
import { isNotebook, openRun, type RunFlags } from '../open-run.ts';
import { refuseOverwriting } from '../run.ts';

type Parts = Map<string, NamedBytes>;

/** The design files of `document`, and the data of all but `replaced`. What is not here is left for the data folder. */
async function pathParts(document: NotebookDocument, folder: string, replaced: readonly string[]): Promise<Parts> {
  const own = Object.entries(document.files).filter(([name]) => !named(name, replaced, String).length);
  const paths = [...dataPaths({ ...document, files: Object.fromEntries(own) }), ...designPaths(document)];
  const parts: Parts = new Map();
  // A part of this kind stands for whatever the notebook names by its path.
  for (const path of new Set(paths))
    if (existsSync(resolve(folder, path))) parts.set(`logo.${path}`, await readLocal(resolve(folder, path)));
  return parts;
}

async function localParts(path: string, flags: RunFlags): Promise<Parts> {
  const [file, { notebook, sources }] = [
    await readLocal(path),
    await openRun(path, { set: flags.set, file: flags.file }),
  ];
  const [{ document }, replaced] = [notebook, [...(sources.replacements?.keys() ?? [])]];
  if (isBundle(file) && isNotebook(file)) return new Map([['notebook', file]]);
  if (isNotebook(file)) return (await pathParts(document, dirname(path), replaced)).set('notebook', file);
  const list = { name: 'notebook', bytes: Buffer.from(JSON.stringify(document)) };
  return (await pathParts(document, '.', replaced)).set('notebook', list).set(`file.${replaced[0]}`, file);
}

/** What a client would post: the notebook unless it is stored, and the files of this machine that it is to read. */
export async function postedForm(
  path: string,
  flags: RunFlags & { readonly records?: string; readonly output?: string },
): Promise<Pick<JobOrder, 'body' | 'contentType'>> {
  if (flags.library !== undefined && flags.set) throw new WrongCall('--set is for a data file, not a stored notebook.');
  const parts = flags.library === undefined ? await localParts(path, flags) : new Map<string, NamedBytes>();
  for (const [name, other] of flags.file ?? []) parts.set(`file.${name}`, await readLocal(other));
  if (flags.records !== undefined) parts.set('records', await readLocal(flags.records));
  if (!parts.size) return {};
  if (flags.output !== undefined)
    await refuseOverwriting(
      flags.output,
      [...parts.values()].map(({ name }) => name),
    );
  const form = new FormData();
  for (const [part, { name, bytes }] of parts)
    form.set(part, new Blob([bytes as Uint8Array<ArrayBuffer>]), basename(name));
  const request = new Response(form);
  return { contentType: request.headers.get('Content-Type') ?? '', body: new Uint8Array(await request.arrayBuffer()) };
}
