export { readChange } from './cell.ts';
export { type Change, type Changed, RefusedChanges } from './change.ts';
export { type ChangeColumn, changeColumns } from './columns.ts';
