import { type Command, InvalidArgumentError } from 'commander';
import { type Address } from '../../../libraries/shapes.ts';
import { changeLocks, type LockChange, type LocksShown, readLocks } from '../../../locks/locks.ts';
import { listFormat, type ListFlags, printJson, printList, say } from '../listing.ts';
import { withCaller } from '../with-caller.ts';

interface LockFlags {
  readonly transaction?: string;
  readonly lines?: number | 'all';
  readonly exits?: boolean;
  readonly executeOnly?: boolean;
}

function lines(typed: string): number | 'all' {
  if (typed === 'all') return typed;
  if (!/^\d{1,9}$/.test(typed)) throw new InvalidArgumentError('Give a number of lines, or all.');
  return Number(typed);
}

async function printLocks(locks: LocksShown, flags: ListFlags = {}): Promise<void> {
  if (flags.format === 'json') return printJson(locks);
  await say(`Version ${locks.version} is ${locks.executeOnly ? '' : 'not '}execute-only.`);
  await printList(
    locks.transactions,
    {
      Transaction: ({ name }) => name,
      Locked: ({ locked }) => locked,
      Lines: (lock) => (lock.locked ? lock.lines : ''),
      Exits: ({ exits }) => exits,
    },
    flags,
  );
}

/** Without a flag, everything is unlocked. */
function unlocking({ transaction, executeOnly }: LockFlags, { transactions }: LocksShown): LockChange {
  const isAll = transaction === undefined && !executeOnly;
  const names = isAll ? transactions.map(({ name }) => name) : transaction === undefined ? [] : [transaction];
  return {
    executeOnly: isAll || executeOnly ? false : undefined,
    transactions: names.map((name) => ({ name, locked: false })),
  };
}

/** `about` makes a command whose argument is a notebook. */
export function addLockCommands(about: (name: string, description: string) => Command): void {
  about('lock', 'lock selection lines or exits, or make a notebook execute-only')
    .option('-t, --transaction <NAME>', 'the transaction to lock (default: the last)')
    .option('--lines <N>', 'how many selection lines to lock; with all, none can be added', lines)
    .option('--exits', 'lock its exits')
    .option('--no-exits', 'unlock its exits')
    .option('--execute-only', 'let others only run the notebook')
    .action(async ({ library, name }: Address, { executeOnly, ...flags }: LockFlags, own: Command) => {
      const asked = { name: flags.transaction, lines: flags.lines, exits: flags.exits };
      const transactions = Object.values(asked).some((value) => value !== undefined) ? [asked] : [];
      if (!transactions.length && !executeOnly)
        own.error('error: say what to lock: --lines, --exits or --execute-only');
      await printLocks(
        await withCaller(own, (caller) => changeLocks(caller, library, name, { executeOnly, transactions })),
      );
    });

  about('unlock', "take away all of a notebook's locks, or the named ones")
    .option('-t, --transaction <NAME>', "only this transaction's")
    .option('--execute-only', 'only its being execute-only')
    .action(({ library, name }: Address, flags: LockFlags, own: Command) =>
      withCaller(own, async (caller) => {
        const change = unlocking(flags, await readLocks(caller, library, name));
        await printLocks(await changeLocks(caller, library, name, change));
      }),
    );

  about('locks', "show a notebook's locks")
    .addOption(listFormat())
    .action(async ({ library, name }: Address, flags: ListFlags, own: Command) =>
      printLocks(await withCaller(own, (caller) => readLocks(caller, library, name)), flags),
    );
}
