import { type RenderSettings } from '../../layouts/index.ts';
import { fontsWith } from './fonts.ts';

/** On a page's operators this is as quick as level 1, and leaves 6% more than the usual level does in twice the time. */
const LEVEL = 4;

/** zlib loads only for a PDF. Its thread pool would not help: handing a page over costs more than compressing it. */
function deflate(bytes: Uint8Array): Uint8Array {
  return process.getBuiltinModule('node:zlib').deflateSync(bytes, { level: LEVEL });
}

/** What Node lends to the layouts: the fonts, with those of a folder, and its zlib. */
export function pdfMeans(fontFolder?: string): Pick<RenderSettings, 'loadFont' | 'deflate'> {
  return { loadFont: fontsWith(fontFolder), deflate };
}
