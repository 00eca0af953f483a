import * as z from 'zod';

export const LOCKS_FORMAT = 1;

const transactionLock = z.strictObject({
  transaction: z.string(),
  /** The first lines of its selection, as they were when they were locked. */
  selection: z.string(),
  /** Nothing may be added to them. */
  whole: z.boolean(),
  exits: z.boolean(),
});

/** As a store keeps them, beside the notebook. */
export const locksSchema = z.strictObject({
  format: z.literal(LOCKS_FORMAT),
  transactions: z.array(transactionLock),
});

export type Lock = z.output<typeof transactionLock>;

export function lockOf(locks: readonly Lock[], transaction: string): Lock | undefined {
  return locks.find((lock) => lock.transaction === transaction);
}
