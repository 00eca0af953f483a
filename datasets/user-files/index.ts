export type * from './shelf.ts';
export type * from './user-files.ts';
