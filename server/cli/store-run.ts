// A command's run that needs the store: a stored notebook, a shared file, or a user's rights and profile.
import { basename, resolve } from 'node:path';
import { FanfoldError } from '../../core/index.ts';
import { readLocal } from '../files/read-file.ts';
import { Hooks } from '../hooks/hooks.ts';
import { recordError } from '../operation/error-log.ts';
import { type Caller } from '../rights/caller.ts';
import { askSubmitHook, type PreparedRun, prepareRun, runPlace } from '../runs/prepare-run.ts';
import { type Ending, recordRun } from '../runs/record-run.ts';
import { sourcesOf } from '../runs/sources.ts';
import { loadSite } from '../site/load-site.ts';
import { openExistingStore, openStore } from '../store/open-store.ts';
import { type Written } from '../workers/messages.ts';
import { readTask } from '../workers/read-task.ts';
import { callerNamed } from './caller-named.ts';
import { type OpenRun, type RunFlags } from './open-run.ts';
import { spareStore } from './spare-store.ts';
import { showProgress } from './terminal.ts';
import type { Purpose } from './with-run.ts';

interface Asked {
  readonly name: string;
  readonly flags: RunFlags & { readonly output?: string };
  readonly purpose: Purpose;
  /** The notebook, if it is a file. */
  readonly local?: OpenRun;
  /** Whether a missing store is made. */
  readonly creates?: boolean;
}

async function prepare(caller: Caller, { name, flags, purpose }: Asked): Promise<PreparedRun> {
  const { library, notebookVersion: version, transaction, narrow, now, change: changes = [] } = flags;
  const data = flags.data ?? (process.env.FANFOLD_DATA ? resolve(process.env.FANFOLD_DATA) : undefined);
  const [inputs, format] = [Object.fromEntries(flags.input ?? []), purpose.format ?? 'text'];
  return prepareRun(caller, runPlace({ ...flags, data, site: await loadSite(flags.site) }), {
    notebook: library === undefined ? undefined : { library, name, version },
    choices: { format, transaction, narrow, inputs, changes, now, formatted: false, strict: false },
    body: new Uint8Array(),
    contentType: '',
  });
}

async function open({ task, lent }: PreparedRun, { flags, local }: Asked): Promise<OpenRun> {
  if (local) {
    const { readPath, replacements } = local.sources;
    const sources = { ...sourcesOf(task.context, lent), readPath, replacements };
    return { ...local, sources, environment: { ...local.environment, ...task.context.identity } };
  }
  const files = [...(flags.file ?? [])];
  const parts = await Promise.all(files.map(async ([name, path]) => [`file.${name}`, await readLocal(path)] as const));
  const run = await readTask(task, lent, new Map(parts));
  const { folder } = task.context;
  const inFolder = Object.values(run.notebook.document.files).flatMap(({ path, copybook, ddm }) =>
    [path, copybook, ddm].flatMap((each) => (each && folder ? resolve(folder, each) : [])),
  );
  return {
    ...run,
    environment: { ...run.environment, host: 'CLI' },
    onProgress: showProgress,
    paths: [...files.map(([, path]) => path), ...inFolder, ...(flags.site ? [flags.site] : [])],
  };
}

async function recorded<T>(caller: Caller, asked: Asked, work: (run: OpenRun) => Promise<T>): Promise<T> {
  const { store, actor } = caller;
  const { name, flags, purpose } = asked;
  const prepared = await prepare(caller, asked);
  if (purpose.command === 'check') return work(await open(prepared, asked));
  const { task } = prepared;
  const about = { action: `notebook.${purpose.command}`, posted: `(file ${basename(name)})` };
  const record = (ending: Ending): Promise<void> => recordRun(caller, task, ending, about);
  const hooks = new Hooks({ hooks: flags.hooks ?? (process.env.FANFOLD_HOOKS || undefined) });
  hooks.onFailure = (failure) => recordError(store, failure);
  let done: T;
  let written: Written | undefined;
  try {
    await askSubmitHook(hooks, caller, task);
    done = await work({ ...(await open(prepared, asked)), noteWritten: (noted) => (written = noted) });
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    const [{ diagnostics }, { library, name: notebook = basename(name) }] = [thrown, { ...task.stored }];
    await record({ outcome: 'failed', diagnostics });
    await recordError(store, { user: actor.name, source: 'command', library, notebook, diagnostics });
    throw thrown;
  }
  await record({ outcome: 'done', written });
  return done;
}

export async function withStoreRun<T>(asked: Asked, work: (run: OpenRun) => Promise<T>): Promise<T> {
  await spareStore(asked.flags.output, asked.flags);
  const store = await (asked.creates ? openStore : openExistingStore)(asked.flags);
  try {
    return await recorded(await callerNamed(store, asked.flags.user), asked, work);
  } finally {
    await store.close();
  }
}
