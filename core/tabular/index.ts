export type { TabularResult } from './result.ts';
