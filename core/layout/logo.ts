import { type Catalog } from '../columns/catalog.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';

export interface Logo {
  readonly type: 'image/png' | 'image/jpeg';
  readonly bytes: Uint8Array;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
}

const MAX_BYTES = 4_000_000;
const MAX_PIXELS = 16_000_000;
const PNG = [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10];
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
/** Where each pass of an interlaced picture starts, and how far apart its pixels are: left, top, across, down. */
// prettier-ignore
const PASSES = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

function damaged(kind: string): Error {
  return fault('bad-picture', `This ${kind} picture is damaged or incomplete. Save it again.`);
}

function checkSize(width: number, height: number): void {
  if (width * height <= MAX_PIXELS) return;
  throw fault(
    'limit',
    `This logo has ${grouped(width)} by ${grouped(height)} pixels, more than the limit of ${grouped(MAX_PIXELS)}.`,
  );
}

/** Whether the pixels unpack to rows of these lengths, each of which starts with a known filter. */
async function unpacks(parts: Uint8Array[], rows: readonly number[]): Promise<boolean> {
  const reader = new Blob(parts.map((part) => new Uint8Array(part)))
    .stream()
    .pipeThrough(new DecompressionStream('deflate'))
    .getReader();
  let [row, at] = [0, 0];
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const chunk = read.value as Uint8Array;
    for (; at < chunk.length; at += rows[row++]) if (row === rows.length || chunk[at] > 4) return false;
    at -= chunk.length;
  }
  return row === rows.length && at === 0;
}

/** A PDF unpacks the pixels while it is being sent, so they are tried here, where a fault can still be reported. */
async function readPng(bytes: Uint8Array, view: DataView): Promise<Logo> {
  const chunks: { name: string; data: Uint8Array }[] = [];
  for (let at = PNG.length; at + 12 <= bytes.length && chunks.at(-1)?.name !== 'IEND'; at += 12 + view.getUint32(at))
    chunks.push({
      name: String.fromCharCode(...bytes.subarray(at + 4, at + 8)),
      data: bytes.subarray(at + 8, at + 8 + view.getUint32(at)),
    });
  if (chunks.at(0)?.name !== 'IHDR' || chunks[0].data.length !== 13 || chunks.at(-1)?.name !== 'IEND')
    throw damaged('PNG');
  const [width, height, depth, colors, interlaced] = [
    view.getUint32(16),
    view.getUint32(20),
    bytes[24],
    bytes[25],
    bytes[28],
  ];
  const lacksPalette = colors === 3 && !chunks.some(({ name }) => name === 'PLTE');
  if (!width || !height || !CHANNELS[colors] || ![1, 2, 4, 8, 16].includes(depth) || lacksPalette) throw damaged('PNG');
  checkSize(width, height);
  const rows = (interlaced ? PASSES : [[0, 0, 1, 1]]).flatMap(([left, top, across, down]) => {
    const pixels = Math.ceil((width - left) / across);
    const count = pixels > 0 ? Math.max(0, Math.ceil((height - top) / down)) : 0;
    return new Array<number>(count).fill(1 + Math.ceil((pixels * CHANNELS[colors] * depth) / 8));
  });
  const parts = chunks.flatMap(({ name, data }) => (name === 'IDAT' ? [data] : []));
  if (!(await unpacks(parts, rows).catch(() => false))) throw damaged('PNG');
  return { type: 'image/png', bytes, width, height };
}

function readJpeg(bytes: Uint8Array, view: DataView): Logo {
  const ends = bytes.findLastIndex((byte, at) => byte === 0xd9 && bytes[at - 1] === 0xff);
  for (let at = 2; at + 10 < ends && bytes[at] === 0xff; at += 2 + view.getUint16(at + 2)) {
    // The frame headers of the baseline, extended and progressive kinds, which every reader knows.
    if (bytes[at + 1] < 0xc0 || bytes[at + 1] > 0xc2) continue;
    const [height, width] = [view.getUint16(at + 5), view.getUint16(at + 7)];
    if (!width || !height || ![1, 3, 4].includes(bytes[at + 9])) break;
    checkSize(width, height);
    return { type: 'image/jpeg', bytes, width, height };
  }
  throw damaged('JPEG');
}

function bytesOfUrl(url: string): Uint8Array {
  try {
    return Uint8Array.from(atob(/^data:[^,]*;base64,(.*)$/is.exec(url)?.[1] ?? '?'), (each) => each.charCodeAt(0));
  } catch {
    throw fault('bad-picture', 'This data: URL is not base64. It starts as data:image/png;base64,iVBOR… does.');
  }
}

/** Reads a logo and tells its kind by its content. Faults are `FanfoldError`s. */
export async function readLogo(source: string, catalog: Catalog): Promise<Logo> {
  if (/^https?:\/\//i.test(source))
    throw fault(
      'bad-picture',
      'A logo is never fetched from the web. Save it beside the notebook, and name that file.',
    );
  const bytes = /^data:/i.test(source) ? bytesOfUrl(source) : await catalog.picture?.(source);
  if (!bytes) throw fault('not-available', 'No picture file can be read here. Give the logo as a data: URL.');
  if (bytes.length > MAX_BYTES)
    throw fault('limit', `This logo has ${grouped(bytes.length)} bytes, more than the limit of ${grouped(MAX_BYTES)}.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (PNG.every((byte, at) => bytes[at] === byte)) return readPng(bytes, view);
  if (bytes[0] === 0xff && bytes[1] === 0xd8) return readJpeg(bytes, view);
  throw fault('bad-picture', 'This logo is neither a PNG nor a JPEG picture. Save it as one of those.');
}

/** The characters that a logo takes across, if it keeps its proportions over some lines. */
export function logoLength({ width, height }: Logo, lines: number): number {
  // A line is about as high as 2.75 characters are wide.
  return Math.min(60, Math.ceil((2.75 * lines * width) / height));
}
