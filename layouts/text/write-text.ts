import { ByteWriter } from '../cells/byte-writer.ts';
import { type Paginated } from '../pages/draw.ts';
import { type Page } from '../pages/page.ts';

const [LINE_FEED, FORM_FEED, BLANK, HYPHEN, EQUALS] = [10, 12, 32, 45, 61];
const CHUNK = 1 << 18;

function endLines(out: ByteWriter, count: number): void {
  while (out.length && out.bytes[out.length - 1] === BLANK) out.length--;
  out.repeat(LINE_FEED, count);
}

export function writePage({ spans, count, rows, text }: Page, out: ByteWriter): void {
  let row = 0;
  let column = 0;
  for (let i = 0; i < count; i++) {
    const span = spans[i];
    const rule = span.length ? 0 : span.style === 'rule' ? HYPHEN : span.style === 'heavy-rule' ? EQUALS : 0;
    if (!span.length && !rule) continue;
    if (span.row > row) {
      endLines(out, span.row - row);
      row = span.row;
      column = 0;
    }
    const length = span.length || span.width;
    const start = span.align === 'right' ? span.column + span.width - length : span.column;
    out.repeat(BLANK, start - column);
    if (rule) out.repeat(rule, length);
    else out.append(text, span.from, span.to);
    column = start + length;
  }
  endLines(out, rows - row);
}

/** The pages as UTF-8, with a form feed between them. */
export function* writeText(pages: Paginated, onProgress?: (share: number) => void): Generator<Uint8Array<ArrayBuffer>> {
  const out = new ByteWriter(2 * CHUNK);
  for (let index = 0; index < pages.count; index++) {
    if (index) out.byte(FORM_FEED);
    writePage(pages.draw(index), out);
    if (out.length < CHUNK && index + 1 < pages.count) continue;
    onProgress?.((index + 1) / pages.count);
    yield out.take();
  }
}
