export { displayWidth, printableLines } from './cells/wrap.ts';
export { exportArquero } from './exports/arquero.ts';
export { exportArrow } from './exports/arrow.ts';
export { FORMAT_NAMES, FORMATS, type OutputFormat, RESERVED_FORMATS } from './formats.ts';
export type { FontLoader } from './pdf/write-pdf.ts';
export { render, type Rendering, type RenderSettings } from './render.ts';
