import { type Selectable } from 'kysely';
import { type Diagnostic, type Receipt } from '../../core/index.ts';
import { timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Dispatch } from './documents.ts';
import { type Job, type JobFile, type JobProgress } from './shapes.ts';
import { type Terms } from './terms.ts';

export type JobRow = Selectable<Tables['jobs']>;

/** What a run has made. It is stored once, with the output. */
export interface JobResult {
  readonly transaction: string;
  readonly records?: number;
  readonly warningCount: number;
  readonly warnings: readonly Diagnostic[];
  readonly receipt?: Receipt;
  /** A job that was skipped has none. */
  readonly file?: JobFile;
  /** With `documents` only if they are not those of the output. */
  readonly dispatch?: Omit<Dispatch, 'documents'> & Partial<Dispatch>;
}

function parsed(text: string | null): unknown {
  return text === null ? undefined : JSON.parse(text);
}

export function termsIn({ terms }: Pick<JobRow, 'terms'>): Terms {
  return JSON.parse(terms) as Terms;
}

export function resultIn({ result }: Pick<JobRow, 'result'>): JobResult | undefined {
  return parsed(result) as JobResult | undefined;
}

export function faultsIn({ diagnostics }: Pick<JobRow, 'diagnostics'>): Diagnostic[] {
  return (parsed(diagnostics) ?? []) as Diagnostic[];
}

export function hasEnded({ status }: Pick<Job, 'status'>): boolean {
  return status !== 'queued' && status !== 'running';
}

/** It has begun to change records, and has no receipt to say what came of that. */
export function mayHaveChanged({ changing, result }: JobRow): boolean {
  return changing === 1 && result === null;
}

export function hasExpired({ expires_at: at }: JobRow): boolean {
  return at !== null && at <= timestamp();
}

export function jobOf(row: JobRow): Job {
  const { notebook, choices, template, destination, apply } = termsIn(row);
  const [result, expired, diagnostics] = [resultIn(row), hasExpired(row), faultsIn(row)];
  return {
    id: row.id,
    status: row.status,
    user: row.owner,
    library: notebook?.library,
    notebook: notebook?.name,
    version: notebook?.version,
    transaction: result?.transaction ?? choices.transaction,
    format: choices.format,
    inputs: choices.inputs,
    template,
    destination: result?.dispatch?.destination ?? destination?.name,
    schedule: row.schedule ?? undefined,
    apply: apply || undefined,
    progress: row.status === 'running' ? (parsed(row.progress) as JobProgress) : undefined,
    attempts: row.attempt,
    submittedAt: row.submitted_at,
    dueAt: (row.status === 'queued' && row.due_at) || undefined,
    startedAt: row.started_at ?? undefined,
    endedAt: row.ended_at ?? undefined,
    expiresAt: row.expires_at ?? undefined,
    skipped: (result && !result.file) || undefined,
    records: result?.records,
    warnings: result?.warningCount ?? diagnostics.filter(({ severity }) => severity === 'warning').length,
    diagnostics: [...diagnostics, ...(result?.warnings ?? [])],
    receipt: result?.receipt,
    output: expired ? undefined : result?.file,
    expired: expired || undefined,
  };
}
