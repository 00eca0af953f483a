export { BATCH_CALLS } from './batches.ts';
export type { Exit, ExitCall, ExitValue } from './exit.ts';
export type { ExitAnswer, ExitBatch, ExitDescription, ExitFailure, ExitHost, ExitRun, SentValue } from './host.ts';
export { EXIT_PLACES, type ExitPlace, exitPlace, isCalledOnce } from './places.ts';
export { isExitName } from './schema.ts';
export { received as fromExitValue, sent as toExitValue, storableFormat } from './values.ts';
