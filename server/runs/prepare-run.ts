import { join } from 'node:path';
import { type ExitHost, guardedProfile } from '../../core/index.ts';
import { type ExitSettings } from '../exits/limits.ts';
import { openExits } from '../exits/open-exits.ts';
import { type Hooks } from '../hooks/hooks.ts';
import { DEMO_FOLDER } from '../http/samples.ts';
import { storedVersion } from '../libraries/stored-version.ts';
import { guardRun } from '../locks/guard-run.ts';
import { type Caller } from '../rights/caller.ts';
import { type Lent, type StoredNotebook, type Task } from '../workers/messages.ts';
import { accessOf } from './access.ts';
import { type Installation, runContext } from './context.ts';

export interface NotebookAddress {
  readonly library: string;
  readonly name: string;
  /** By default, the last saved. */
  readonly version?: number;
}

/** What a caller asks for. Without `notebook`, the body has one. */
export interface RunOrder extends Pick<
  Task,
  'choices' | 'check' | 'generate' | 'act' | 'service' | 'order' | 'body' | 'contentType'
> {
  readonly notebook?: NotebookAddress;
}

/** An installation with its exits. */
export interface RunPlace extends Installation {
  readonly exits?: ExitHost;
  readonly sampleExits?: ExitHost;
}

export interface PreparedRun {
  readonly task: Task;
  readonly lent: Lent;
}

export function runPlace(settings: Installation & ExitSettings): RunPlace {
  const { data, site, fonts } = settings;
  const sampleExits = openExits({ ...settings, exits: join(DEMO_FOLDER, 'exits') });
  return { data, site, fonts, exits: openExits(settings), sampleExits };
}

async function storedNotebook(
  caller: Caller,
  { library, name, version }: NotebookAddress,
  now?: number,
): Promise<StoredNotebook> {
  const { sample, notebook, ...stored } = await storedVersion(caller, library, name, version);
  if (sample) return { ...stored, own: { folder: DEMO_FOLDER, directory: 'samples' } };
  return { ...stored, guard: guardRun(caller, notebook, now) };
}

/** Makes a caller's task, for a worker or for this thread. It refuses a notebook that they may not run. */
export async function prepareRun(caller: Caller, place: RunPlace, order: RunOrder): Promise<PreparedRun> {
  const { notebook, ...wanted } = order;
  const stored = notebook && (await storedNotebook(caller, notebook, order.choices.now));
  const context = await runContext(caller, place);
  const profile = context.profile && guardedProfile(context.profile, stored?.guard);
  return {
    task: { ...wanted, stored, context: { ...context, profile } },
    lent: { access: accessOf(caller), exits: stored?.own ? place.sampleExits : place.exits },
  };
}

/** Throws if the site's hook refuses a batch run. */
export async function askSubmitHook(hooks: Hooks, { actor, address }: Caller, task: Task): Promise<void> {
  const [{ name: user, via, mode }, { stored, choices }] = [actor, task];
  if (mode !== 'batch') return;
  const { transaction, format, inputs } = choices;
  const notebook = { library: stored?.library, notebook: stored?.name, version: stored?.version };
  await hooks.submit({ user, via, mode, address, ...notebook, transaction, format, inputs });
}
