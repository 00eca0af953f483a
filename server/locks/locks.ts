import * as z from 'zod';
import {
  type Lock,
  locating,
  lockOf,
  makeLock,
  mayNarrow,
  offeredTransactions,
  selectionLines,
  transactionIndex,
} from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { versionOf } from '../libraries/version-rows.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type NotebookRow } from '../rights/rights.ts';
import { notebookOf } from '../runs/run-notebook.ts';
import { guardOf, holdsRecords, locksOf, locksText } from './stored-locks.ts';

const lines = z.union([z.int().min(0), z.literal('all')]);

export const lockChangeSchema = z.strictObject({
  version: z.int().optional().describe('The saved version that the lines were counted in. A later one is refused.'),
  executeOnly: z.boolean().optional(),
  transactions: z
    .array(
      z.strictObject({
        name: z.string().optional().describe('By default, the last.'),
        locked: z.boolean().optional().describe('false takes its lock away.'),
        lines: lines.optional().describe('How many selection lines are locked. With all, none can be added.'),
        exits: z.boolean().optional(),
      }),
    )
    .optional()
    .describe('What is left out stays as it is.'),
});

export const locksShownSchema = z.object({
  version: z.int(),
  executeOnly: z.boolean(),
  bound: z.boolean().describe('Whether the locks hold for whoever asks.'),
  transactions: z
    .array(
      z.object({
        name: z.string(),
        locked: z.boolean(),
        lines,
        exits: z.boolean(),
        mayNarrow: z.boolean(),
        selection: z.array(z.string()).nullable().describe('Its lines, for whoever may read the notebook.'),
      }),
    )
    .describe('Those that whoever asks may run.'),
});

export type LockChange = z.output<typeof lockChangeSchema>;
export type LocksShown = z.output<typeof locksShownSchema>;

function linesOf(lock?: Lock): number | 'all' {
  return lock?.whole ? 'all' : selectionLines(lock?.selection).length;
}

async function shown(caller: Caller, row: NotebookRow): Promise<LocksShown> {
  const [last, guard, locks] = [await versionOf(caller.store, row), guardOf(caller, row), locksOf(row)];
  const transactions = offeredTransactions(notebookOf(last.text, row.name).document, guard).map((spec) => {
    const lock = lockOf(locks, spec.name);
    return {
      name: spec.name,
      locked: lock !== undefined,
      lines: linesOf(lock),
      exits: lock?.exits ?? false,
      mayNarrow: mayNarrow(spec.name, guard),
      selection: guard?.executeOnly ? null : selectionLines(spec.selection),
    };
  });
  return { version: last.number, executeOnly: row.execute_only === 1, bound: guard !== undefined, transactions };
}

export async function readLocks(caller: Caller, library: string, name: string): Promise<LocksShown> {
  return shown(caller, (await caller.rights.notebook(library, name, 'run')).notebook);
}

/** A notebook with records in its text becomes execute-only when it is locked, since reading it would show them all. */
export function changeLocks(
  caller: Caller,
  libraryName: string,
  name: string,
  change: LockChange,
): Promise<LocksShown> {
  const { store, rights } = caller;
  return store.write(async () => {
    const { library, notebook: row } = await rights.notebook(libraryName, name, 'own');
    const last = await versionOf(store, row);
    if ((change.version ?? last.number) !== last.number)
      throw refused('stale', 'stale', `${row.name} has been saved meanwhile, as version ${last.number}.`);
    const notebook = notebookOf(last.text, row.name);
    const { document } = notebook;
    const locks = new Map(locksOf(row).map((lock) => [lock.transaction, lock]));
    await locating(notebook, () => {
      for (const asked of change.transactions ?? []) {
        const index = transactionIndex(document, asked.name);
        const transaction = document.transactions[index].name;
        const old = locks.get(transaction);
        const exits = asked.exits ?? old?.exits ?? false;
        if (asked.locked === false) locks.delete(transaction);
        else locks.set(transaction, makeLock(document, index, asked.lines ?? linesOf(old), exits));
      }
    });
    const mustHide = locks.size > 0 && holdsRecords(document);
    if (mustHide && change.executeOnly === false) {
      const message = `${row.name} has records in its text, so it is execute-only while it is locked. Move them into a data file, or unlock it.`;
      throw refused('conflict', 'bad-lock', message);
    }
    const executeOnly = mustHide || (change.executeOnly ?? row.execute_only === 1);
    const columns = { locks: locksText([...locks.values()]), execute_only: Number(executeOnly) };
    await store.db.updateTable('notebooks').set(columns).where('id', '=', row.id).execute();
    await audit(caller, 'notebook.lock', `${library.name}/${row.name}`, {
      executeOnly,
      locks: [...locks.values()].map((lock) => ({ name: lock.transaction, lines: linesOf(lock), exits: lock.exits })),
    });
    return shown(caller, { ...row, ...columns });
  });
}
