import { dateText, dayOf, type Result, timeText } from '../../core/index.ts';
import { fixedContent, lateContent } from '../cells/cell.ts';
import { plainText } from '../cells/printer.ts';
import { widestLine, wrapped } from '../cells/wrap.ts';
import { type Element, type Folio, type Item, type Line } from '../pages/layout.ts';
import { type TextStyle } from '../pages/page.ts';
import { changedNote } from './changed.ts';
import { GAP } from './columns.ts';
import { type Sheet } from './sheet.ts';
import { type Body } from './standard-layout.ts';

/** Lines that the title, the selection or the inputs may take on each page; a longer text goes to the appendix. */
const NOTE_LINES = 3;
/** Below this width, nothing stands beside the title or the selection. */
const SHARED_WIDTH = 56;

/** The date or the page's number, which is only known when the page is drawn. */
interface Stamp {
  readonly width: number;
  readonly text: () => string;
}

interface TopLine {
  readonly text?: string;
  readonly style: TextStyle;
  readonly stamp?: Stamp;
}

/** Both stamps stand beside a short title. A longer one shares them with the selection. */
function topLines(result: Result, folio: Folio, width: number): TopLine[] {
  const { title, now, options } = result;
  const time = `${dateText(dayOf(now), options.dates)} ${timeText(now).slice(11, 16)}`;
  const date = { width: time.length, text: () => time };
  const page = { width: 'page  of '.length + 2 * folio.digits, text: () => `page ${folio.number} of ${folio.count}` };
  const both = { width: date.width + 2 + page.width, text: () => `${time}, ${page.text()}` };
  const note = (text?: string, stamp?: Stamp): TopLine => ({ text, style: 'note', stamp });
  const heading = (stamp?: Stamp): TopLine => ({ text: title, style: 'title', stamp });
  const selection = `Selection: ${result.selection || 'all records'}`;
  const values = result.inputs.map(
    ({ name, value, format }) => `${name} = ${plainText(value, format, options) || 'EMPTY'}`,
  );
  const inputs = values.length ? [note(`Inputs: ${values.join(', ')}`)] : [];

  if (widestLine(title) + GAP + both.width <= width) return [heading(both), note(selection), ...inputs];
  if (width >= SHARED_WIDTH) return [heading(page), note(selection, date), ...inputs];
  const stamps = both.width <= width ? [both] : [date, page];
  return [heading(), ...stamps.map((stamp) => note(undefined, stamp)), note(selection), ...inputs];
}

/** Headings end on one line. Those of stacked fields lie in bands, in the order of the lines of a record. */
export function headings(sheet: Sheet): Line[] {
  const { columns } = sheet.grid;
  const bands = columns.reduce((most, column) => Math.max(most, column.headings.length), 0);
  return Array.from({ length: bands }).flatMap((_, band) => {
    const cells = columns.flatMap((column) => {
      const heading = column.headings.at(band);
      return heading?.text.trim() ? { column, align: heading.align, lines: wrapped(heading.text, column.width) } : [];
    });
    const height = cells.reduce((most, { lines }) => Math.max(most, lines.length), 0);
    return Array.from({ length: height }, (_, row): Line => {
      const items = cells.map(({ column, align, lines }) =>
        sheet.put(fixedContent(lines.at(row - height) ?? ''), column, 'heading', align),
      );
      return { items: [sheet.shade('heading-shade'), ...items] };
    });
  });
}

/** The title and the headings; and, as an appendix, what is too long to repeat on each page. */
export function pageTop(
  { sheet, caption, overHeadings = [] }: Body,
  result: Result,
  folio: Folio,
): { title: Element; header: Element; appendix: Element } {
  const { width } = sheet.grid;
  const appendix: Line[] = [];
  const remarks: TopLine[] = [
    { text: caption, style: 'note' },
    { text: changedNote(result), style: 'key' },
  ];
  const lines = [...topLines(result, folio, width), ...remarks.filter(({ text }) => text)].map(
    ({ text, style, stamp }): Line => {
      const room = stamp ? width - stamp.width - GAP : width;
      const stamps: Item[] = [];
      if (stamp) {
        const place = text === undefined ? { x: 0, width } : { x: room + GAP, width: stamp.width };
        stamps.push(sheet.put(lateContent(stamp.width, stamp.text), place, 'note', place.x ? 'right' : 'left'));
      }
      if (text === undefined) return { items: stamps };
      const isLong = wrapped(text, room).length > NOTE_LINES;
      if (isLong) appendix.push({ items: [sheet.across(fixedContent(text), 'note')] });
      const shown = isLong ? `${wrapped(text, room - 2)[0]} …\n(in full at the end)` : text;
      return { items: [sheet.put(fixedContent(shown), { x: 0, width: room }, style), ...stamps] };
    },
  );
  const all = [...overHeadings, ...headings(sheet)];
  return { title: [...lines, { items: [] }], header: [...all, sheet.rule('heavy-rule')], appendix };
}
