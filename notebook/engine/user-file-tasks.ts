// All that the page's screens ask of user files.
import { counted, type Diagnostic, FanfoldError, fault } from '../../core/index.ts';
import { remembering, type UserFileInfo } from '../../datasets/index.ts';
import { askServer } from '../exits/ask-server.ts';
import { AT_HOME, type FileRef, type Home, meantBy, type PlacedFile } from '../user-files/shapes.ts';
import { numberedRows } from './files.ts';
import { FILES_AT, hasCode } from './homes.ts';
import { create, inspect, load } from './user-file-uploads.ts';
import type { Writings } from './destinations.ts';
import type { Maintaining } from './maintaining.ts';

/** `most` is null where there is no limit. */
export interface Use {
  readonly used: number;
  readonly most: number | null;
}

export interface Listing {
  readonly files: readonly PlacedFile[];
  /** Why a place's files are missing. */
  readonly trouble?: readonly Diagnostic[];
  readonly quota?: Readonly<Record<'files' | 'records' | 'bytes', Use>>;
  /** All that the page keeps in this browser, and whether the browser has promised to leave it be. */
  readonly storage?: Use & { readonly isLasting: boolean };
}

async function storageUse(): Promise<Listing['storage']> {
  // A page without TLS is told nothing.
  const { usage, quota } = (await navigator.storage?.estimate()) ?? {};
  return quota ? { used: usage ?? 0, most: quota, isLasting: await navigator.storage.persisted() } : undefined;
}

async function list(homes: readonly Home[]): Promise<Listing> {
  const trouble: Diagnostic[] = [];
  let quota: Listing['quota'];
  const from = async (home: Home): Promise<PlacedFile[]> => {
    try {
      type Answer = { files: UserFileInfo[]; quota?: Listing['quota'] };
      const answer: Answer = home === 'server' ? await askServer('user-files') : { files: await FILES_AT[home].list() };
      quota ??= answer.quota;
      return answer.files.map((file) => ({ ...file, home }));
    } catch (thrown) {
      if (!(thrown instanceof FanfoldError)) throw thrown;
      trouble.push(...thrown.diagnostics);
      return [];
    }
  };
  const all = (await Promise.all(homes.map(from))).flat();
  const files = all
    .map((file) => ({ ...file, isHidden: file.status !== 'deleted' && meantBy(file.name, all) !== file }))
    .sort((a, b) => Number(b.isOwn) - Number(a.isOwn) || a.name.localeCompare(b.name));
  return { files, trouble, quota, storage: await storageUse().catch(() => undefined) };
}

/** The file whose records are being looked at. */
let shown: { revision: string; file: ReturnType<(typeof FILES_AT)[Home]['open']> } | undefined;

/** Each row starts with its record's number. */
async function rows({ home, name }: FileRef, revision: string, first: number, count: number): Promise<string[][]> {
  if (shown?.revision !== revision) shown = { revision, file: FILES_AT[home].open(name).then(remembering) };
  const file = await shown.file.catch((thrown: unknown) => {
    shown = undefined;
    throw thrown;
  });
  return numberedRows(file, first, count);
}

async function copy(from: FileRef, to: FileRef): Promise<PlacedFile> {
  return { ...(await FILES_AT[to.home].unpack(to.name, await FILES_AT[from.home].pack(from.name))), home: to.home };
}

/** The original goes only once the copy is stored and whole, and only if nobody has changed it meanwhile. */
async function move(from: FileRef, to: FileRef): Promise<PlacedFile> {
  const { revision, count } = await FILES_AT[from.home].info(from.name);
  const made = await copy(from, to);
  try {
    if (made.count !== count) throw fault('stale-revision', `The copy has ${counted(made.count, 'record')}.`);
    await FILES_AT[from.home].delete(from.name, { forGood: true, revision }).catch((thrown: unknown) => {
      // A compulsory log has to outlast the move.
      if (hasCode(thrown, 'compulsory-log')) return FILES_AT[from.home].delete(from.name, { revision });
      throw thrown;
    });
    return made;
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    // Without a clear refusal, the original may be gone, and the copy be all there is.
    if (!hasCode(thrown, 'stale-revision'))
      throw fault(
        'not-moved',
        `The copy is safe ${AT_HOME[to.home]}, but the original may still be there. ${thrown.message}`,
      );
    await FILES_AT[to.home].delete(made.name, { forGood: true, revision: made.revision });
    throw fault('stale-revision', `${from.name} was changed while it was copied, so it stays where it was. Try again.`);
  }
}

const TASKS = {
  list,
  rows,
  inspect,
  create,
  load,
  copy,
  move,
  pack: async ({ home, name }: FileRef) => new Blob([(await FILES_AT[home].pack(name)) as Uint8Array<ArrayBuffer>]),
  unpack: async ({ home, name }: FileRef, blob: Blob): Promise<PlacedFile> => ({
    ...(await FILES_AT[home].unpack(name, new Uint8Array(await blob.arrayBuffer()))),
    home,
  }),
  describe: ({ home, name }: FileRef, about: { description?: string; expires?: string | null }) =>
    FILES_AT[home].describe(name, about),
  undo: ({ home, name }: FileRef, revision?: string) => FILES_AT[home].undo(name, revision),
  clear: ({ home, name }: FileRef, how: { forGood: boolean }) => FILES_AT[home].clear(name, how),
  delete: ({ home, name }: FileRef, how: { forGood: boolean }) => FILES_AT[home].delete(name, how),
  retrieve: ({ home, name }: FileRef) => FILES_AT[home].retrieve(name),
};

export type Tasks = typeof TASKS & Writings & Maintaining;

/** Only an error's message would reach the page, so a refusal is returned. */
export async function doTask(
  ofNotebook: Writings & Maintaining,
  name: keyof Tasks,
  values: readonly unknown[],
): Promise<{ value?: unknown; refusal?: readonly Diagnostic[] }> {
  try {
    const tasks = { ...TASKS, ...ofNotebook } as Record<keyof Tasks, (...all: readonly unknown[]) => unknown>;
    return { value: await tasks[name](...values) };
  } catch (thrown) {
    if (thrown instanceof FanfoldError) return { refusal: thrown.diagnostics };
    throw thrown;
  }
}
