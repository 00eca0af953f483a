import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createInflateRaw } from 'node:zlib';
import { counted, isError } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { Refused, refused } from '../rights/refused.ts';
import { readSpool, type Spool } from '../spools/spools.ts';
import { type Store } from '../store/store.ts';
import { type JobDocument } from './documents.ts';
import { faultsIn, hasExpired, type JobRow, resultIn } from './job-rows.ts';
import { type JobFile } from './shapes.ts';

const BATCH = 500;

export interface StoredOutput extends JobFile, Spool {
  readonly warnings: number;
}

function whyNone(row: JobRow): Refused {
  if (row.status === 'cancelled')
    return refused('conflict', 'job-cancelled', 'The job was cancelled, and has no output.');
  if (row.status === 'done')
    return refused('conflict', 'job-skipped', 'The job found no records, and was to make no output then.');
  if (row.status !== 'failed')
    return refused('conflict', 'not-ready', `The job is ${row.status}, and has no output yet.`);
  const faults = faultsIn(row);
  const { diagnostics } = refused('conflict', 'job-failed', `The job has failed. ${faults.find(isError)?.message}`);
  return new Refused('conflict', [...diagnostics, ...faults]);
}

export function outputIn(row: JobRow): StoredOutput {
  const result = resultIn(row);
  if (!result?.file || row.output === null) throw whyNone(row);
  if (hasExpired(row)) throw refused('gone', 'expired', `The job's output expired at ${row.expires_at}.`);
  return { ...result.file, id: row.output, warnings: result.warningCount };
}

export async function outputOf({ rights }: Caller, id: string): Promise<StoredOutput> {
  return outputIn(await rights.jobs.job(id));
}

/** They go with the output's spool, so they too are written outside the writers' turns. */
export async function writeDocuments({ db }: Store, output: Spool, documents: readonly JobDocument[]): Promise<void> {
  for (let at = 0; at < documents.length; at += BATCH) {
    const rows = documents
      .slice(at, at + BATCH)
      .map((each) => ({ output: output.id, number: each.number, document: JSON.stringify(each) }));
    await setImmediate(await db.insertInto('job_documents').values(rows).execute());
  }
}

/** Those that follow the number `after`. */
export async function documentsOf({ db }: Store, output: Spool, after = 0, limit = Infinity): Promise<JobDocument[]> {
  const documents: JobDocument[] = [];
  for (;;) {
    const rows = await db
      .selectFrom('job_documents')
      .select('document')
      .where('output', '=', output.id)
      .where('number', '>', documents.at(-1)?.number ?? after)
      .orderBy('number')
      .limit(Math.min(BATCH, limit - documents.length))
      .execute();
    documents.push(...rows.map(({ document }) => JSON.parse(document) as JobDocument));
    if (rows.length < BATCH) return documents;
    await setImmediate();
  }
}

export async function documentOf(store: Store, output: StoredOutput, typed: string): Promise<JobDocument> {
  const found = /^[1-9]\d{0,8}$/.test(typed)
    ? (await documentsOf(store, output, Number(typed) - 1, 1)).at(0)
    : undefined;
  if (found) return found;
  const message = `There is no document ${typed}. The job has ${counted(output.documents, 'document')}.`;
  throw refused('unknown', 'unknown-document', message);
}

export function readDocument(store: Store, output: Spool, document: JobDocument): AsyncIterable<Uint8Array> {
  const stored = readSpool(store, output, document);
  // A failure destroys the last stream, whose reader then gets it.
  return document.deflated ? pipeline(Readable.from(stored), createInflateRaw(), () => undefined) : stored;
}
