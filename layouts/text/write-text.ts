import { ByteWriter } from '../cells/byte-writer.ts';
import { type Paginated } from '../pages/draw.ts';
import { type Page, ruleByte } from '../pages/page.ts';
import { PlainRows } from '../pages/plain-rows.ts';
import { directionMarks, isRightToLeft, LEFT_TO_RIGHT } from './direction.ts';

const [LINE_FEED, FORM_FEED, BLANK] = [10, 12, 32];
const CHUNK = 1 << 18;

function endLines(out: ByteWriter, count: number): void {
  while (out.length && out.bytes[out.length - 1] === BLANK) out.length--;
  out.repeat(LINE_FEED, count);
}

/** Writes the spans from `first` on that lie above a row, and ends the lines up to it. Returns the first that is left. */
function writeSpans(
  { spans, count, text }: Page,
  first: number,
  fromRow: number,
  toRow: number,
  out: ByteWriter,
  marks?: ReturnType<typeof directionMarks>,
): number {
  let row = fromRow;
  let column = 0;
  let i = first;
  for (; i < count && spans[i].row < toRow; i++) {
    const span = spans[i];
    const rule = span.length ? 0 : ruleByte(span.style);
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
  endLines(out, toRow - row);
  return i;
}

/** `isMixed` if the report has right-to-left text. */
function writePage(page: Page, plain: PlainRows, out: ByteWriter, isMixed: boolean): void {
  const marks = isMixed ? directionMarks(page) : undefined;
  let span = 0;
  let row = 0;
  plain.fill();
  for (let next = 0; next < plain.count; row = plain.pageRows[next - 1] + 1) {
    span = writeSpans(page, span, row, plain.pageRows[next], out, marks);
    next = plain.write(next, out);
  }
  writeSpans(page, span, row, page.rows, out, marks);
  plain.clear();
}

/** The pages as UTF-8, with a form feed between them. The chunks are only lent. */
export function* writeText(pages: Paginated, onProgress?: (share: number) => void): Generator<Uint8Array<ArrayBuffer>> {
  const [out, plain] = [new ByteWriter(), new PlainRows()];
  const isMixed = isRightToLeft([...pages.layout.characters].join(''));
  for (let index = 0; index < pages.count; index++) {
    if (index) out.byte(FORM_FEED);
    writePage(pages.draw(index, false, isMixed ? undefined : plain), plain, out, isMixed);
    if (out.length < CHUNK && index + 1 < pages.count) continue;
    onProgress?.((index + 1) / pages.count);
    yield index + 1 < pages.count ? out.lend() : out.finish();
  }
}
