// How a write of records is asked for, and how its refusal is worded.
import { createHash } from 'node:crypto';
import { type Applied, type Applying, counted, type Diagnostic, error, grouped } from '../../core/index.ts';

export const WRITE_MODES = ['create', 'append', 'replace'] as const;
export type WriteMode = (typeof WRITE_MODES)[number];

const MOST_TOLD = 20;

export interface Asking extends Omit<Applying, 'idempotency'> {
  /** The idempotency key. */
  readonly key?: string;
  /** The client's own digest of what it asks. */
  readonly request?: string;
}

/** `asked` and `data` are all that makes this request what it is. */
export function applyingOf({ key, request, ...rest }: Asking, asked: object, ...data: Uint8Array[]): Applying {
  if (key === undefined) return rest;
  const hash = createHash('sha256').update(JSON.stringify([asked, data.map(({ length }) => length)]));
  for (const bytes of data) hash.update(bytes);
  return { ...rest, idempotency: { key, request: request ?? hash.digest('hex') } };
}

export function diagnosticsOf(applied: Exclude<Applied, { outcome: 'done' }>): Diagnostic[] {
  const record = (at: number): string => `Record ${grouped(at + 1)}`;
  const all =
    applied.outcome === 'problems'
      ? applied.problems.map(({ at, field, code, message }) =>
          error(code, `${record(at)}${field ? `, ${field}` : ''}: ${message}`),
        )
      : applied.conflicts.map(({ at, now }) =>
          error('conflict', `${record(at)} has been ${now ? 'changed' : 'deleted'} since it was read.`),
        );
  const what = counted(applied.count, applied.outcome.slice(0, -1));
  return [...all.slice(0, MOST_TOLD), error('not-stored', `Nothing was stored, because of ${what}.`)];
}
