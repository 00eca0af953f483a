import { type Painter, type PictureFrame } from '../looks/painter.ts';
import { type InkedRun, type InkedText, inkedTexts, keepsSignBlank } from '../looks/texts.ts';
import { type Flow, type Page, type Weight } from '../pages/page.ts';
import { type Paper } from '../pages/paper.ts';
import { Classes, rem } from './classes.ts';
import { escaped, rounded } from './markup.ts';
import { columnRange, type Passage, passagesOf, type TextRow } from './rows.ts';
import { boxesMarkup, marksMarkup } from './svg.ts';
import { type WebFont } from './web-font.ts';

/** A line of a letter that is at least this full is taken to have been broken for want of room. */
const FULL_LINE = 0.7;

/** The `id` of the row that a bookmark leads to. */
export function rowId(page: number, row: number): string {
  return `page-${page}-${row}`;
}

/** Writes the pages of one report. All of them are surveyed first, since the document's head names what they share. */
export class PageMarkup {
  readonly classes = new Classes();
  /** Each logo, by its file. */
  readonly images = new Map<Uint8Array, { readonly id: string; readonly type: string }>();
  /** Those of the texts in vector pictures. */
  readonly characters = new Set<string>();
  readonly fonts = new Map<Weight, WebFont>();
  private readonly painter: Painter;
  private readonly paper: Paper;
  private page = 0;
  private edges: Float64Array = new Float64Array(1);
  /** The page's rows that bookmarks lead to and that are still to come, the last first. */
  private marked: number[] = [];

  constructor(painter: Painter, paper: Paper) {
    this.painter = painter;
    this.paper = paper;
  }

  survey(page: Page): void {
    const { painter, classes, images } = this;
    const edges = painter.edges(page);
    for (let i = 0; i < page.count; i++) {
      const span = page.spans[i];
      const ink = painter.ink(span);
      if (!ink) continue;
      classes.ink(ink);
      this.slot(span.flow ?? span);
    }
    for (const { picture, width, height } of painter.pictures(page, edges)) {
      if (picture.kind === 'image') {
        if (!images.has(picture.bytes))
          images.set(picture.bytes, { id: `logo-${images.size + 1}`, type: picture.type });
      } else
        for (const mark of picture.marks(width, height, this.paper.fontSize))
          if (mark.mark === 'text') for (const character of mark.text) this.characters.add(character);
    }
  }

  /** The page must have been drawn with its structure. */
  write(page: Page): string {
    const { painter, paper } = this;
    const edges = (this.edges = painter.edges(page));
    this.page = page.number;
    this.marked = [...new Set(page.bookmarks.map(({ row }) => row))].reverse();
    const paint = (painter.paper.length ? '<use href="#stationery"/>' : '') + boxesMarkup(painter.boxes(page, edges));
    let markup = `<div class="page" id="page-${page.number}" role="group" aria-label="Page ${page.number}">\n`;
    markup += `<svg class="paint" viewBox="0 0 ${rounded(paper.width)} ${rounded(paper.height)}" preserveAspectRatio="xMinYMin slice" aria-hidden="true">${paint}</svg>\n`;
    const frames = painter.pictures(page, edges);
    // Pictures take their turn among the texts, for those who read or listen from top to bottom.
    const picturesTo = (y: number): string => {
      const count = frames.findIndex((frame) => frame.y >= y);
      return frames
        .splice(0, count < 0 ? frames.length : count)
        .map((frame) => this.picture(frame))
        .join('');
    };
    for (const passage of passagesOf(page, inkedTexts(page, painter))) {
      const { rows, columns } = passage;
      if (columns) markup += picturesTo(edges[rows[0].row + 1]) + this.table(passage, columns);
      else
        rows.forEach((row, i) => (markup += picturesTo(edges[row.row + 1]) + this.line(row, rows[i - 1], rows[i + 1])));
    }
    const unreached = this.marked.map((row) => `<span id="${rowId(page.number, row)}"></span>`).join('');
    return `${markup}${picturesTo(Infinity)}${unreached}</div>\n`;
  }

  private picture({ x, y, width, height, picture }: PictureFrame): string {
    const size = `width="${rounded(width)}" height="${rounded(height)}"`;
    const content =
      picture.kind === 'image'
        ? `<use href="#${this.images.get(picture.bytes)?.id}" ${size}/>`
        : marksMarkup(picture.marks(width, height, this.paper.fontSize));
    const style = `left:${rem(x)};top:${rem(y)};width:${rem(width)};height:${rem(height)}`;
    return `<svg role="img" aria-label="${escaped(picture.description)}" viewBox="0 0 ${rounded(width)} ${rounded(height)}" style="${style}">${content}</svg>\n`;
  }

  /** A row's attributes, and the empty anchors of any bookmarks whose own rows have no text. */
  private opening(row: number, classes: string): { attributes: string; anchors: string } {
    const ids: string[] = [];
    while (this.marked.length && this.marked[this.marked.length - 1] <= row)
      ids.push(rowId(this.page, this.marked.pop() ?? 0));
    const top = (this.edges[row] + this.edges[row + 1] - this.paper.rowHeight) / 2;
    return {
      attributes: `class="row${classes}" style="top:${rem(top)}"${ids.length ? ` id="${ids.pop()}"` : ''}`,
      anchors: ids.map((id) => `<span id="${id}"></span>`).join(''),
    };
  }

  private line(row: TextRow, before?: TextRow, after?: TextRow): string {
    const { edges } = this;
    const hasGap = before && edges[row.row] - edges[before.row + 1] > 0.3 * this.paper.rowHeight;
    const joins = runsOn(before, row) ? ' joined runs-on' : runsOn(row, after) ? ' joined' : '';
    const { attributes, anchors } = this.opening(row.row, ` line${hasGap ? ' gap' : ''}${joins}`);
    const { style } = row.texts[0].span;
    const tag = style === 'section' || (style === 'title' && this.page === 1) ? 'h2' : 'p';
    const cells = row.texts.map((text, i) => this.cell('span', '', text, i ? '' : anchors));
    return `<${tag} ${attributes}>${cells.join('\t')}</${tag}>\n`;
  }

  private table({ rows }: Passage, columns: readonly Flow[]): string {
    const headed = rows.findIndex(({ kind }) => kind !== 'headings');
    const lines = rows.map((row) => this.tableRow(row, columns));
    const head = headed ? `<thead>\n${lines.slice(0, headed).join('')}</thead>` : '';
    // On a phone it scrolls, and a keyboard must be able to do that.
    return `<div class="table" tabindex="0"><table>${head}<tbody>\n${lines.slice(headed).join('')}</tbody></table></div>\n`;
  }

  /** The tabs between cells take no room. They keep the columns apart in what is copied. */
  private tableRow({ row, kind, texts }: TextRow, columns: readonly Flow[]): string {
    const { attributes, anchors } = this.opening(row, kind === 'total' ? ' total' : '');
    let [markup, free] = ['', 0];
    texts.forEach((text, i) => {
      const [start, end] = columnRange(columns, text.place, free);
      const isLabel = !i && (kind === 'total' || kind === 'group') && !text.span.total;
      const scope = kind === 'headings' ? ' scope="col"' : isLabel ? ' scope="row"' : '';
      const spread = end - start > 1 ? ` colspan="${end - start}"` : '';
      markup += `${i ? '\t' : ''}${'<td></td>\t'.repeat(start - free)}`;
      markup += this.cell(scope && text.runs[0].text.trim() ? 'th' : 'td', spread + scope, text, i ? '' : anchors);
      free = end;
    });
    return `<tr ${attributes}>${markup}${'<td></td>'.repeat(Math.max(0, columns.length - free))}</tr>\n`;
  }

  /** A text's box is all the room that it may take, so that it need not overflow. */
  private slot(place: Flow): string {
    const width = this.painter.room(place);
    return this.classes.slot({ x: this.painter.left(place, width), width, align: place.align });
  }

  private cell(tag: string, attributes: string, text: InkedText, anchors: string): string {
    const { place, runs } = text;
    const inked = (run: InkedRun): string => `<span class="${this.classes.ink(run.ink)}">${escaped(run.text)}</span>`;
    const isSimple = runs.length === 1 && !runs[0].ink.ground;
    let content = isSimple ? escaped(runs[0].text) : runs.map(inked).join('');
    let classes = this.slot(place) + (isSimple ? ` ${this.classes.ink(runs[0].ink)}` : '');
    let width = 0;
    for (const run of runs) width += run.ink.size * (this.fonts.get(run.ink.weight)?.measure(run.text) ?? 0);
    const squeeze = this.painter.room(place) / width;
    if (squeeze < 1) {
      // As in the PDF, text that is wider than its place is condensed, never cut.
      content = `<span style="scale:${rounded(squeeze, 3)} ${rounded(Math.min(1, 1.25 * squeeze), 3)}">${content}</span>`;
      classes += ' tight';
    } else if (keepsSignBlank(text)) classes += ' sign';
    return `<${tag} class="${classes}"${attributes}>${anchors}${content}</${tag}>`;
  }
}

/** Whether a letter's paragraph goes on from one row to the next, so that a phone can break its lines anew. */
function runsOn(first?: TextRow, second?: TextRow): boolean {
  if (!first || second?.row !== first.row + 1 || first.texts.length > 1 || second.texts.length > 1) return false;
  const [{ span, place, runs }, next] = [first.texts[0], second.texts[0]];
  const isProse = span.style === 'prose' && next.span.style === 'prose' && place.align === 'left';
  const length = runs.reduce((sum, { text }) => sum + text.length, 0);
  return isProse && next.place.column === place.column && length >= FULL_LINE * place.width;
}
