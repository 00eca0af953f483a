import { type Guard, type Lock, LOCKS_FORMAT, locksSchema, type NotebookDocument } from '../../core/index.ts';
import { type Caller } from '../rights/caller.ts';
import { type NotebookRow } from '../rights/rights.ts';

/** Locks that cannot be read end the request, since passing over them would open the notebook. */
export function locksOf({ locks }: Pick<NotebookRow, 'locks'>): Lock[] {
  return locks === null ? [] : locksSchema.parse(JSON.parse(locks)).transactions;
}

export function locksText(transactions: readonly Lock[]): string | null {
  return transactions.length ? JSON.stringify({ format: LOCKS_FORMAT, transactions }) : null;
}

/** Undefined if nothing binds the caller. */
export function guardOf({ rights }: Caller, notebook?: NotebookRow): Guard | undefined {
  if (!notebook || !rights.isBoundBy(notebook)) return undefined;
  return { locks: locksOf(notebook), executeOnly: notebook.execute_only === 1 };
}

/** Whether reading its text is reading records. */
export function holdsRecords({ files }: NotebookDocument): boolean {
  return Object.values(files).some(({ csv }) => csv !== undefined);
}
