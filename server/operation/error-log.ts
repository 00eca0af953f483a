import { type Diagnostic, isError } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { logCsv } from '../audit/log-csv.ts';
import {
  type Condition,
  conditionOf,
  type LogFilter,
  type LogPage,
  pageOf,
  type Paging,
  type ReadEntries,
} from '../audit/log-filter.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { storable } from '../store/storable-text.ts';
import { type Store, timestamp } from '../store/store.ts';
import { loadLog } from './load-log.ts';
import { withoutSecrets } from './secrets.ts';

const MAX_MESSAGE = 2000;
const MAX_DETAIL = 20_000;

/** A run over HTTP, a run on the command line, a job, a hook, or the server itself. */
export const ERROR_SOURCES = ['run', 'command', 'job', 'hook', 'server'] as const;

export interface Failure {
  readonly source: (typeof ERROR_SOURCES)[number];
  readonly diagnostics: readonly Diagnostic[];
  readonly user?: string;
  readonly library?: string;
  readonly notebook?: string;
  /** Such as `POST /api/v1/render`. */
  readonly route?: string;
  readonly status?: number;
  readonly requestId?: string;
  /** Of a bug. */
  readonly stack?: string;
}

export interface ErrorFilter extends LogFilter {
  readonly code?: string;
  readonly source?: string;
  readonly library?: string;
  readonly notebook?: string;
}

export interface ErrorEntry {
  readonly id: number;
  readonly at: string;
  readonly source: string;
  readonly user: string | null;
  readonly library: string | null;
  readonly notebook: string | null;
  readonly code: string;
  readonly message: string;
  readonly route: string | null;
  readonly status: number | null;
  readonly requestId: string | null;
  /** Every diagnostic with its place, and a bug's stack. */
  readonly detail: string;
}

function kept(text: string, most = MAX_MESSAGE): string {
  return storable(withoutSecrets(text.length > most ? `${text.slice(0, most)}…` : text));
}

function lineOf({ file, line, column, severity, code, message }: Diagnostic): string {
  return `${line ? `${file}:${line}:${column}: ` : ''}${severity} ${code}: ${message}`;
}

/** The fault that stands for them all. */
export function mainFault(diagnostics: readonly Diagnostic[]): { code: string; message: string } {
  const { code, message } = diagnostics.find(isError) ?? diagnostics[0];
  return { code, message: kept(message) };
}

/** Never throws: the store may be the very thing that has failed. */
export async function recordError(store: Store, failure: Failure): Promise<void> {
  const { source, diagnostics, user, library, notebook, route, status, requestId, stack = [] } = failure;
  const row = {
    ...mainFault(diagnostics),
    at: timestamp(),
    source,
    user_name: user,
    library: library && kept(library),
    notebook: notebook && kept(notebook),
    route,
    status,
    request_id: requestId,
    detail: kept(diagnostics.map(lineOf).concat(stack).join('\n'), MAX_DETAIL),
  };
  try {
    await store.write(() => store.db.insertInto('errors').values(row).execute());
  } catch (err) {
    (await loadLog()).warn({ err, code: row.code }, 'an error is missing from the error log');
  }
}

function matching({ code, source, library, notebook, ...rest }: ErrorFilter): Condition {
  return conditionOf(rest, { code, source, library, notebook }, ['detail', 'route', 'request_id']);
}

function reader(store: Store, condition: Condition): ReadEntries<ErrorEntry> {
  return (before, count) =>
    store.db
      .selectFrom('errors')
      .select(['id', 'at', 'source', 'user_name as user', 'library', 'notebook', 'code', 'message'])
      .select(['route', 'status', 'request_id as requestId', 'detail'])
      .where(condition)
      .where('id', '<', before)
      .orderBy('id', 'desc')
      .limit(count)
      .execute();
}

export async function listErrors({ store, rights }: Caller, query: ErrorFilter & Paging): Promise<LogPage<ErrorEntry>> {
  rights.needAdministrator();
  const condition = matching(query);
  const counting = store.db.selectFrom('errors').select((row) => row.fn.countAll<number>().as('total'));
  const { total } = await counting.where(condition).executeTakeFirstOrThrow();
  return pageOf(reader(store, condition), total, query);
}

export function errorsCsv({ store, rights }: Caller, filter: ErrorFilter): AsyncGenerator<string> {
  rights.needAdministrator();
  return logCsv(
    ['id', 'at', 'source', 'user', 'library', 'notebook', 'code', 'message', 'route', 'status', 'requestId', 'detail'],
    reader(store, matching(filter)),
  );
}

export async function errorNumbered({ store, rights }: Caller, id: number): Promise<ErrorEntry> {
  rights.needAdministrator();
  const entry = (await reader(store, matching({}))(id + 1, 1)).at(0);
  if (entry?.id !== id) throw refused('unknown', 'unknown-error', `The error log has no entry ${id}.`);
  return entry;
}

/** Deletes what the filter finds, or only the entry `id` among that. */
export function deleteErrors(caller: Caller, filter: ErrorFilter, id?: number): Promise<number> {
  const { store, rights } = caller;
  rights.needAdministrator();
  return store.write(async () => {
    let doomed = store.db.deleteFrom('errors').where(matching(filter));
    if (id !== undefined) doomed = doomed.where('id', '=', (await errorNumbered(caller, id)).id);
    const deleted = Number((await doomed.executeTakeFirst()).numDeletedRows);
    await audit(caller, 'errors.delete', 'error log', { ...filter, id, deleted });
    return deleted;
  });
}
