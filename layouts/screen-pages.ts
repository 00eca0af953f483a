// A report's pages for a screen that is far from the run. Each frame is its length in four bytes, high byte first,
// and then deflated JSON: the head first, then a drawing for each page. So a reader can keep very many pages packed.
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { type Diagnostic } from '../core/index.ts';
import { type Paginated } from './pages/draw.ts';
import { drawingOf } from './pages/drawing.ts';
import { type Paper } from './pages/paper.ts';

export interface ScreenHead {
  readonly version: 1;
  readonly pages: number;
  readonly paper: Paper;
  readonly warnings: readonly Pick<Diagnostic, 'severity' | 'code' | 'message'>[];
}

const LENGTH_BYTES = 4;

function frame(value: object): Uint8Array<ArrayBuffer> {
  const packed = deflateSync(strToU8(JSON.stringify(value)), { level: 1 });
  const bytes = new Uint8Array(LENGTH_BYTES + packed.length);
  new DataView(bytes.buffer).setUint32(0, packed.length);
  bytes.set(packed, LENGTH_BYTES);
  return bytes;
}

export function* writeScreenPages(
  pages: Paginated,
  warnings: readonly Diagnostic[],
): Generator<Uint8Array<ArrayBuffer>> {
  const { paper, look } = pages.layout;
  const told = warnings.map(({ severity, code, message }) => ({ severity, code, message }));
  yield frame({ version: 1, pages: pages.count, paper, warnings: told } satisfies ScreenHead);
  for (let index = 0; index < pages.count; index++) yield frame(drawingOf(pages.draw(index), paper, look));
}

/** The frames of a stream, still packed. One that is cut short is left out, so the caller must count them. */
export async function* screenFrames(body: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = body.getReader();
  let held = new Uint8Array();
  for (let next; !(next = await reader.read()).done;) {
    const joined = new Uint8Array(held.length + next.value.length);
    joined.set(held);
    joined.set(next.value, held.length);
    for (held = joined; held.length >= LENGTH_BYTES;) {
      const end = LENGTH_BYTES + new DataView(held.buffer, held.byteOffset).getUint32(0);
      if (held.length < end) break;
      yield held.slice(LENGTH_BYTES, end);
      held = held.subarray(end);
    }
  }
}

export function unpackFrame<T>(packed: Uint8Array): T {
  return JSON.parse(strFromU8(inflateSync(packed))) as T;
}
