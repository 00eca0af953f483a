export { fixedChanges } from './fixed.ts';
export { type Guard, guardedDiagnostic, guardedProfile, guardedRun, mayNarrow, offeredTransactions } from './guard.ts';
export { brokenLocks, makeLock, selectionLines } from './lines.ts';
export { type Lock, lockOf, LOCKS_FORMAT, locksSchema } from './schema.ts';
