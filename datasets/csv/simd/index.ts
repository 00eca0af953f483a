// The inner loops of the CSV reader, in AssemblyScript. `compile.js` turns them into `../simd-module.ts`.
// Each does only the plain case, and leaves everything else, and every message, to the TypeScript around it.
export { CELLS, INTEGERS, MAX_FIELDS, setWindow, VALUES, WINDOW, WINDOW_BYTES } from './block';
export { least, most, narrowNumbers } from './ends';
export { mostDigits, mostPlaces, readNumbers } from './numbers';
export { cutColumn, scanLines, scannedTo } from './scan';
export { codeTexts, rememberText } from './texts';
export { readTimes } from './times';
export { utf8Length } from './utf8';
