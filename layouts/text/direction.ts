// A viewer that knows of right-to-left scripts would pull a figure over to the other side of a Hebrew or Arabic value,
// swap two such values, or turn round a line that starts with one. A mark of no width stops each of these.
import { type Page } from '../pages/page.ts';

export const LEFT_TO_RIGHT = '\u200e';

/** The blocks that Unicode keeps for right-to-left scripts, and the mark of that direction. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]|\u200f/u;

const decoder = new TextDecoder();

export function isRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/** The positions of the spans that need the mark before them, and after them. */
export function directionMarks(page: Page): Readonly<Record<'before' | 'after', Set<number>>> {
  const { spans, count, text } = page;
  const marks = { before: new Set<number>(), after: new Set<number>() };
  // The last row that has a letter, which settles its direction.
  let settled = -1;
  for (let first = 0, end; first < count; first = end) {
    end = page.endOfText(first);
    const { row, from } = spans[first];
    const value = decoder.decode(text.bytes.subarray(from, spans[end - 1].to));
    const isTurned = isRightToLeft(value);
    if (isTurned && settled !== row) marks.before.add(first);
    if (isTurned && end < count && spans[end].row === row) marks.after.add(end - 1);
    if (isTurned || /\p{L}/u.test(value)) settled = row;
  }
  return marks;
}
