export { Chain, inputsFor, planTransaction } from './chain.ts';
export { attributed, type Earlier, earlierOf, fieldsOnly } from './earlier.ts';
export { planReader, readingPlace } from './plan-reader.ts';
export { chainOf, cycleOf, directReads, filesNamed, type Outline, transactionRead } from './reads.ts';
