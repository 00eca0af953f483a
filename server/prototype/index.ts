// What `fanfold/prototype` exports. Each is a promise to every later release: see docs/prototypes.md.
export { type DataFile, dataFile } from './data-file.ts';
export { Decimal, decimal } from './decimal.ts';
export { type Field, field } from './field.ts';
export { Lookup } from './lookup.ts';
export { main } from './main.ts';
export { date, Moment, time } from './moment.ts';
export { Report, type Totals } from './report.ts';
export type { Run } from './run.ts';
export { average, firstOfEach, greatest, groupsOf, least, nonZero, runningSum, sum } from './totals.ts';
export { indexes, matches, ordering, soundsAlike, trimmed, type Value } from './value.ts';
