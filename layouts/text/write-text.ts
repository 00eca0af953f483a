import { ByteWriter } from '../cells/byte-writer.ts';
import { type Paginated } from '../pages/draw.ts';
import { type Page } from '../pages/page.ts';
import { directionMarks, isRightToLeft, LEFT_TO_RIGHT } from './direction.ts';

const [LINE_FEED, FORM_FEED, BLANK, HYPHEN, EQUALS] = [10, 12, 32, 45, 61];
const CHUNK = 1 << 18;

function endLines(out: ByteWriter, count: number): void {
  while (out.length && out.bytes[out.length - 1] === BLANK) out.length--;
  out.repeat(LINE_FEED, count);
}

/** `isMixed` if the report has right-to-left text. */
export function writePage(page: Page, out: ByteWriter, isMixed = false): void {
  const { spans, count, rows, text } = page;
  const marks = isMixed ? directionMarks(page) : undefined;
  let row = 0;
  let column = 0;
  for (let i = 0; i < count; i++) {
    const span = spans[i];
    const rule = span.length ? 0 : span.style === 'rule' ? HYPHEN : span.style === 'heavy-rule' ? EQUALS : 0;
    if ((!span.length && !rule) || span.attributes?.hidden) continue;
    if (span.row > row) {
      endLines(out, span.row - row);
      row = span.row;
      column = 0;
    }
    const length = span.length || span.width;
    const spare = span.align === 'left' ? 0 : span.width - length;
    const start = span.column + (span.align === 'center' ? spare >> 1 : spare);
    out.repeat(BLANK, start - column);
    if (marks?.before.has(i)) out.text(LEFT_TO_RIGHT);
    if (rule) out.repeat(rule, length);
    else out.append(text, span.from, span.to);
    if (marks?.after.has(i)) out.text(LEFT_TO_RIGHT);
    column = start + length;
  }
  endLines(out, rows - row);
}

/** The pages as UTF-8, with a form feed between them. */
export function* writeText(pages: Paginated, onProgress?: (share: number) => void): Generator<Uint8Array<ArrayBuffer>> {
  const out = new ByteWriter(2 * CHUNK);
  const isMixed = isRightToLeft([...pages.layout.characters].join(''));
  for (let index = 0; index < pages.count; index++) {
    if (index) out.byte(FORM_FEED);
    writePage(pages.draw(index), out, isMixed);
    if (out.length < CHUNK && index + 1 < pages.count) continue;
    onProgress?.((index + 1) / pages.count);
    yield out.take();
  }
}
