import type { generate } from './generate.ts';

export type { Program, ProgramSettings } from './generate.ts';

/** Writes a transaction as a TypeScript program. The generator loads only here, so that nothing else waits for it. */
export const generateProgram: typeof generate = async (...given) => (await import('./generate.ts')).generate(...given);
