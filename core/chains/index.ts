export { Chain, inputsFor, planTransaction } from './chain.ts';
export { type Earlier, earlierOf, fieldsOnly, handedOn, idleResult } from './earlier.ts';
export { planReader } from './plan-reader.ts';
export { chainOf, filesNamed, type Outline, transactionRead } from './reads.ts';
export { rememberedFor } from '../drift/uses.ts';
