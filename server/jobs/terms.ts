// What a job is to do. All of it is settled at the submission, but for its owner's rights.
import { type MaintenanceOrder, type NamedDestination, wallClock } from '../../core/index.ts';
import { type OutputFormat } from '../../layouts/index.ts';
import { usableDestination } from '../deliveries/destinations.ts';
import { templateFor } from '../job-templates/templates.ts';
import { storedVersion } from '../libraries/stored-version.ts';
import { guardRun } from '../locks/guard-run.ts';
import { type Entry } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type NotebookAddress } from '../runs/prepare-run.ts';
import { type RenderChoices } from '../workers/messages.ts';

/** Without `notebook`, the body has one. */
export interface JobOrder {
  readonly notebook?: NotebookAddress;
  readonly body?: Uint8Array;
  readonly contentType?: string;
  readonly choices?: Partial<RenderChoices>;
  /** The format if neither the choices nor the template have one. */
  readonly usualFormat?: OutputFormat;
  readonly order?: Omit<MaintenanceOrder, 'idempotencyKey'>;
  /** Asks for what comes of applying the transaction, as JSON, in place of the report. */
  readonly apply?: boolean;
  readonly template?: string;
  /** Its keys go over those of the template's and the notebook's. */
  readonly destination?: string | Partial<NamedDestination>;
  readonly skipEmpty?: boolean;
  readonly idempotencyKey?: string;
  /** The id of the schedule that makes the job. */
  readonly schedule?: string;
  /** The run's clock, if not that of the submission. Unlike `choices.now` it is not the user's choice, so no lock forbids it. */
  readonly clock?: number;
}

/** Each can only lower a setting of the process that runs the job, or a limit of its owner's profile. */
export interface JobLimits {
  readonly keepHours?: number;
  readonly maxSeconds?: number;
  readonly attempts?: number;
  readonly limits?: { readonly records?: number; readonly pages?: number };
}

export interface JobTemplate extends JobLimits {
  readonly name: string;
  readonly format?: OutputFormat;
  readonly destination?: string | Partial<NamedDestination>;
}

export interface Terms extends JobLimits, Pick<JobOrder, 'notebook' | 'order' | 'apply' | 'template' | 'skipEmpty'> {
  /** How the owner came in, and from where. */
  readonly entry: Omit<Entry, 'mode'>;
  readonly address?: string;
  readonly choices: RenderChoices;
  readonly clock: number;
  /** A sample has none. */
  readonly notebookId?: string;
  readonly contentType: string;
  readonly bodySize: number;
  readonly destination?: Partial<NamedDestination>;
}

export function entryOf({ actor: { via, id, scopes, libraries } }: Caller): Terms['entry'] {
  return via === 'token' ? { via, id, scopes, libraries } : { via };
}

function keysOf(destination: JobOrder['destination']): Terms['destination'] {
  return typeof destination === 'string' ? { name: destination } : destination;
}

/** What the order says goes before its template. It checks nothing. */
function termsAsAsked(caller: Caller, order: JobOrder, template?: JobTemplate): Terms {
  const { choices = {}, notebook, apply, skipEmpty, contentType = '', body } = order;
  const { keepHours, maxSeconds, attempts, limits }: JobLimits = template ?? {};
  const [own, usual] = [keysOf(order.destination), apply ? undefined : keysOf(template?.destination)];
  // What a template says for its own destination may be wrong for another.
  const isAnother = own?.name !== undefined && own.name.toLowerCase() !== usual?.name?.toLowerCase();
  return {
    entry: entryOf(caller),
    address: caller.address,
    notebook,
    choices: {
      ...choices,
      format: apply ? 'json' : (choices.format ?? template?.format ?? order.usualFormat ?? 'text'),
      inputs: choices.inputs ?? {},
      changes: choices.changes ?? [],
      formatted: choices.formatted ?? false,
      strict: choices.strict ?? false,
    },
    clock: choices.now ?? order.clock ?? wallClock(new Date()),
    order: order.order,
    apply,
    contentType,
    bodySize: body?.length ?? 0,
    template: template?.name ?? order.template,
    destination: isAnother || !usual ? own : { ...usual, ...own },
    skipEmpty,
    keepHours,
    maxSeconds,
    attempts,
    limits,
  };
}

/** Throws unless the caller's token reaches what the job does. It is asked again at each run. */
export function needReach({ rights }: Caller, { notebook, apply }: Pick<JobOrder, 'notebook' | 'apply'>): void {
  rights.needScope('run');
  if (apply) rights.needScope('write');
  if (!notebook) rights.needAllLibraries();
}

/** Refuses an order that could not run now. */
export async function termsOf(caller: Caller, order: JobOrder): Promise<Terms> {
  const { notebook, body, choices } = order;
  needReach(caller, order);
  if (!notebook && !body?.length)
    throw refused('malformed', 'bad-request', 'Send a notebook as the body, or name one with library and notebook.');
  if (choices?.screen) throw refused('malformed', 'bad-query', 'A job makes a file, so its format cannot be screen.');
  if (order.apply && order.destination !== undefined)
    throw refused('malformed', 'bad-query', 'A job that applies makes no report, so it takes no destination.');
  const terms = termsAsAsked(caller, order, await templateFor(caller, order.template));
  if (terms.destination?.name !== undefined) await usableDestination(caller, terms.destination.name);
  const stored = notebook && (await storedVersion(caller, notebook.library, notebook.name, notebook.version));
  guardRun(caller, stored?.notebook, choices?.now);
  return {
    ...terms,
    notebookId: stored?.notebook?.id,
    notebook: stored && { library: stored.library, name: stored.name, version: stored.version },
  };
}

/** Where the submitted notebook is now. It may have been renamed or moved, and another may have taken its name. */
export async function pinnedNotebook(
  { store }: Caller,
  { notebook, notebookId }: Terms,
): Promise<NotebookAddress | undefined> {
  if (!notebook || notebookId === undefined) return notebook;
  const found = store.db.selectFrom('notebooks').select(['library', 'name']).where('id', '=', notebookId);
  const place = await found.where('deleted_at', 'is', null).executeTakeFirst();
  if (place) return { ...place, version: notebook.version };
  throw refused('unknown', 'unknown-notebook', `${notebook.library}/${notebook.name} has been deleted.`);
}
