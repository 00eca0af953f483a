export { behindFigure, figurePosition } from './behind.ts';
export { rangeText } from './check-ranges.ts';
export type { TabularKeys, TabularLevel, TabularResult } from './result.ts';
export { tabularFunction } from './schema.ts';
