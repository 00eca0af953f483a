import { dateText, dayOf, escapedText, type Result, timeText } from '../../core/index.ts';
import { fixedContent, lateContent } from '../cells/cell.ts';
import { plainText } from '../cells/printer.ts';
import { widestLine, wrapped } from '../cells/wrap.ts';
import { type Element, type Folio, type Item, type Line } from '../pages/layout.ts';
import { type TextStyle } from '../pages/page.ts';
import { changedNote } from './changed.ts';
import { GAP } from './columns.ts';
import { type Sheet } from './sheet.ts';

/** Lines that the title, the selection or the inputs may take on each page; a longer text goes to the appendix. */
const NOTE_LINES = 3;
/** Below this width, nothing stands beside the title or the selection. */
const SHARED_WIDTH = 56;

/** The date or the page's number, which is only known when the page is drawn. */
interface Stamp {
  readonly width: number;
  readonly text: () => string;
  /** As a layout writes it. */
  readonly written: string;
}

interface TopLine {
  readonly text?: string;
  readonly written?: string;
  readonly style: TextStyle;
  readonly stamp?: Stamp;
}

export function selectionText({ selection }: Result): string {
  return selection || 'all records';
}

export function inputsText({ inputs, options }: Result): string {
  return inputs
    .map(({ name, value, format }) => `${name} = ${plainText(value, format, options) || 'EMPTY'}`)
    .join(', ');
}

/** Both stamps stand beside a short title. A longer one shares them with the selection. */
function topLines(result: Result, folio: Folio, width: number): TopLine[] {
  const { title, now, options } = result;
  const time = `${dateText(dayOf(now), options.dates)} ${timeText(now).slice(11, 16)}`;
  const date = { width: time.length, text: () => time, written: '{*DATX} {*TIMX:HH:II}' };
  const page = {
    width: 'page  of '.length + 2 * folio.digits,
    text: () => `page ${folio.number} of ${folio.count}`,
    written: 'page {*PAGE-NUMBER} of {*PAGE-COUNT}',
  };
  const both = {
    width: date.width + 2 + page.width,
    text: () => `${time}, ${page.text()}`,
    written: `${date.written}, ${page.written}`,
  };
  const heading = (stamp?: Stamp): TopLine => ({ text: title, style: 'title', stamp });
  const selection: TopLine = {
    text: `Selection: ${selectionText(result)}`,
    written: 'Selection: {*SELECTION}',
    style: 'note',
  };
  const inputs: TopLine[] = result.inputs.length
    ? [{ text: `Inputs: ${inputsText(result)}`, written: 'Inputs: {*INPUTS}', style: 'note' }]
    : [];

  if (widestLine(title) + GAP + both.width <= width) return [heading(both), selection, ...inputs];
  if (width >= SHARED_WIDTH) return [heading(page), { ...selection, stamp: date }, ...inputs];
  const stamps = both.width <= width ? [both] : [date, page];
  return [heading(), ...stamps.map((stamp): TopLine => ({ style: 'note', stamp })), selection, ...inputs];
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
      const items = cells.map(({ column, align, lines }) => {
        const content = fixedContent(lines.at(row - height) ?? '');
        const field = column.fields?.find(({ heading }) => heading === lines.at(row - height));
        return sheet.put(
          field ? { ...content, asItem: (spelling) => spelling.heading(field) } : content,
          column,
          'heading',
          align,
        );
      });
      return { items: [sheet.shade('heading-shade'), ...items] };
    });
  });
}

/** What a title must say, whoever designed it. */
export function remarks(sheet: Sheet, result: Result, caption?: string): Line[] {
  const texts = [
    [caption, 'note'],
    [changedNote(result), 'key'],
  ] as const;
  return texts.flatMap(([text, style]) => (text ? { items: [sheet.across(fixedContent(text), style)] } : []));
}

/** The standard title; and, as an appendix, what is too long to repeat on each page. */
export function standardTitle(sheet: Sheet, result: Result, folio: Folio): { title: Element; appendix: Element } {
  const { width } = sheet.grid;
  const appendix: Line[] = [];
  const lines = topLines(result, folio, width).map(({ text, written, style, stamp }): Line => {
    const room = stamp ? width - stamp.width - GAP : width;
    const stamps: Item[] = [];
    if (stamp) {
      const place = text === undefined ? { x: 0, width } : { x: room + GAP, width: stamp.width };
      const content = { ...lateContent(stamp.width, stamp.text), asItem: () => ({ text: stamp.written }) };
      stamps.push(sheet.put(content, place, 'note', place.x ? 'right' : 'left'));
    }
    if (text === undefined) return { items: stamps };
    const isLong = wrapped(text, room).length > NOTE_LINES;
    if (isLong) appendix.push({ items: [sheet.across(fixedContent(text), 'note')] });
    const shown = isLong ? `${wrapped(text, room - 2)[0]} …\n(in full at the end)` : text;
    const content = { ...fixedContent(shown), asItem: () => ({ text: written ?? escapedText(text) }) };
    return { items: [sheet.put(content, { x: 0, width: room }, style), ...stamps] };
  });
  return { title: [...lines, { items: [] }], appendix };
}
