export { withDestination } from './ordered.ts';
export { NAMED_KEYS, type NamedDestination, namedDestination } from './schema.ts';
export type { Documents, FilledText, Filling } from './sending.ts';
