export type { LetterResult } from './result.ts';
