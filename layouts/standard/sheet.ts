import { dateText, dayOf, type Result, timeText } from '../../core/index.ts';
import { type Content, fixedContent, lateContent } from '../cells/cell.ts';
import { plainText } from '../cells/printer.ts';
import { displayWidth, widestLine, wrapped } from '../cells/wrap.ts';
import { type Element, type Folio, type Item, item, type Line } from '../pages/layout.ts';
import { type Align, type RuleStyle, type ShadeStyle, type TextStyle } from '../pages/page.ts';
import { type Column, GAP, type Grid, headingLines } from './columns.ts';

/** Lines of the selection or the inputs that a title may hold; a longer text goes to the appendix. */
const NOTE_LINES = 3;
/** Room for `, page 99999 of 99999` beside the date. A report of more pages borrows it from the title. */
const FOLIO_WIDTH = 21;

/** The makings that list and summary share: items on one grid, and the top of the page. */
export class Sheet {
  readonly grid: Grid;
  readonly folio: Folio;
  readonly characters = new Set<string>();

  constructor(grid: Grid, folio: Folio) {
    this.grid = grid;
    this.folio = folio;
  }

  put(
    content: Content,
    { x, width }: { x: number; width: number },
    style: TextStyle,
    align: Align = 'left',
    repeats?: Item['repeats'],
  ): Item {
    return item(x, width, style, content.fit(width, this.characters), align, repeats);
  }

  /** A text across the whole page. */
  across(content: Content, style: TextStyle, indent = 0): Item {
    return this.put(content, { x: indent, width: this.grid.width - indent }, style);
  }

  /** A group's label, left of `end`. It starts under its control field where it fits there. */
  label(content: Content, under: number, end: number, style: TextStyle): Item {
    const x = under + content.width + GAP <= end ? under : 0;
    return this.put(content, { x, width: end - GAP - x }, style);
  }

  shade(style: ShadeStyle, hidden?: Item['repeats']): Item {
    return item(0, this.grid.width, style, undefined, 'left', hidden);
  }

  /** A rule under some columns, or across the page. */
  rule(style: RuleStyle, columns?: readonly Pick<Column, 'x' | 'width'>[]): Line {
    return { items: columns?.map(({ x, width }) => item(x, width, style)) ?? [item(0, this.grid.width, style)] };
  }

  /** The title and the headings; and, as an appendix, what is too long to repeat on each page. */
  top(result: Result): { top: Element; appendix: Element } {
    const { width } = this.grid;
    const inputs = result.inputs.map(
      ({ name, value, format }) => `${name} = ${plainText(value, format, result.options) || 'EMPTY'}`,
    );
    const notes = [
      `Selection: ${result.selection || 'all records'}`,
      ...(inputs.length ? [`Inputs: ${inputs.join(', ')}`] : []),
    ];
    const isLong = (text: string): boolean => wrapped(text, width).length > NOTE_LINES;
    const short = (text: string): string =>
      isLong(text) ? `${wrapped(text, width - 2)[0]} …\n(in full at the end)` : text;
    const lines = (texts: string[]): Line[] =>
      texts.map((text) => ({ items: [this.across(fixedContent(text), 'note')] }));
    return {
      top: [...this.title(result, short(result.title)), ...lines(notes.map(short)), { items: [] }, ...this.headings()],
      appendix: lines([result.title, ...notes].filter(isLong)),
    };
  }

  private title({ now, options, count }: Result, title: string): Line[] {
    const { grid, folio } = this;
    const date = `${dateText(dayOf(now), options.dates)} ${timeText(now).slice(11, 16)}`;
    const page = (): string => `page ${folio.number} of ${folio.count}`;
    const width = date.length + FOLIO_WIDTH + (count > 90_000 ? 8 : 0);
    const right = (text: () => string, room: number): Item =>
      this.put(lateContent(room, text), { x: grid.width - room, width: room }, 'note', 'right');
    const room = grid.width - width - GAP;
    if (widestLine(title) <= room) {
      return [
        {
          items: [
            this.put(fixedContent(title), { x: 0, width: room }, 'title'),
            right(() => `${date}, ${page()}`, width),
          ],
        },
      ];
    }
    const stamps = width <= grid.width ? [(): string => `${date}, ${page()}`] : [(): string => date, page];
    return [
      [this.across(fixedContent(title), 'title')],
      ...stamps.map((stamp) => [this.across(lateContent(grid.width, stamp), 'note')]),
    ].map((items) => ({ items }));
  }

  private headings(): Line[] {
    const { columns } = this.grid;
    const texts = headingLines(columns);
    if (!texts.flat().some(displayWidth)) return [this.rule('heavy-rule')];
    const lines = texts[0].map((_, line): Line => {
      const items = columns.map((column, i) => this.put(fixedContent(texts[i][line]), column, 'heading', column.align));
      return { items: [this.shade('heading-shade'), ...items] };
    });
    return [...lines, this.rule('heavy-rule')];
  }
}
