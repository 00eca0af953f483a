export type * from './changeable.ts';
export { deliver } from './deliver.ts';
export { formOf } from './form.ts';
export { maintain } from './maintain.ts';
export { receiptText } from './receipt.ts';
export * from './shapes.ts';
