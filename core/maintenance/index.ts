export type * from './changeable.ts';
export * from './shapes.ts';
