export { type ElementOutline, type Outline, outlineOf } from './outline.ts';
