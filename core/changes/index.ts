export type { Change, Changed } from './apply-changes.ts';
