import type { generate } from './generate.ts';

export { kebabCase } from './names.ts';
export type { Program, ProgramSettings } from './generate.ts';

/** Writes a transaction as a TypeScript program. The generator loads only here, so that nothing else waits for it. */
export const generateProgram: typeof generate = async (...given) => (await import('./generate.ts')).generate(...given);

// What a generated program's runtime shares with the engine, so that both give a value the same meaning.
export { grownMask } from '../chains/result-file.ts';
export { soundsAlike } from '../descriptors/phonetic.ts';
export { cutter } from '../engine/break-keys.ts';
export { matchesMask } from '../engine/kernel/conditions.ts';
export { checkedDateText, checkedTimeText, fractionText } from '../engine/kernel/expressions.ts';
export { verdictProblem } from '../exits/call.ts';
export { timeLosses } from '../planning/time-losses.ts';
export { sliceCharacters } from '../values/characters.ts';
export { divide, fractionFloat } from '../values/decimal.ts';
export { charactersOf, readSubfield } from '../values/subfield.ts';
