import { type Painter } from '../../looks/painter.ts';
import { type Band, type Page } from '../../pages/page.ts';
import { textString } from '../document.ts';
import { byRow, type Leaf, type Tag } from './element.ts';
import { type Section, tableOf } from './table.ts';

const HEADINGS: Partial<Record<Leaf['style'], Tag['type']>> = { title: 'H1', section: 'H2', subsection: 'H3' };
const decoder = new TextDecoder();

/** Lines of one text each, one under another in one style, are a paragraph. */
function paragraphsOf(leaves: readonly Leaf[]): Tag[] {
  const tags: Tag[] = [];
  let above: Leaf | undefined;
  for (const line of byRow(leaves)) {
    const [first] = line;
    const continues = line.length === 1 && above?.row === first.row - 1 && above.style === first.style;
    if (continues) tags[tags.length - 1].leaves?.push(first);
    else tags.push(...line.map((leaf): Tag => ({ type: HEADINGS[leaf.style] ?? 'P', leaves: [leaf] })));
    above = line.length === 1 ? first : undefined;
  }
  return tags;
}

/** A letter has no bands. The rows of its tables are told by their styles. */
function bandInLetter([{ style, row }, ...others]: readonly Leaf[]): Band | undefined {
  if (style in HEADINGS || style === 'note' || (style === 'prose' && !others.length)) return undefined;
  const isTotal = style === 'total' || style === 'subtotal';
  return { kind: style === 'heading' ? 'headings' : isTotal ? 'total' : 'record', row, rows: 1 };
}

/** Finds the structure of each page in turn. What it leaves out is an artifact. */
export class PageTags {
  private readonly painter: Painter;
  /** What the last page's title had. A screen reader need not say it again. */
  private lastTitle = new Set<unknown>();

  constructor(painter: Painter) {
    this.painter = painter;
  }

  /** The page's texts and pictures by their bands. Rows outside any band are text. */
  private sections(page: Page): { kind: Band['kind']; leaves: Leaf[] }[] {
    const leaves = page.pictures.map(({ row, column, width }, at): Leaf => {
      return { row, column, width, style: 'picture', total: undefined, at };
    });
    for (let at = 0; at < page.count; at++) {
      const span = page.spans[at];
      if (!this.painter.ink(span)) continue;
      const [{ row, style, total }, { column, width }] = [span, span.flow ?? span];
      leaves.push({ row, column, width, style, total, at });
      at = page.endOfText(at) - 1;
    }
    const bands = Array<Band | undefined>(page.rows);
    for (const band of page.bands) bands.fill(band, band.row, band.row + band.rows);
    leaves.sort((a, b) => a.row - b.row);
    if (!page.bands.length) for (const line of byRow(leaves)) bands[line[0].row] = bandInLetter(line);
    const sections: ReturnType<PageTags['sections']> = [];
    leaves.forEach((leaf, i) => {
      if (i && bands[leaf.row] === bands[leaves[i - 1].row]) sections[sections.length - 1].leaves.push(leaf);
      else sections.push({ kind: bands[leaf.row]?.kind ?? 'text', leaves: [leaf] });
    });
    return sections;
  }

  of(page: Page): Tag {
    const [tags, table, figures, title]: [Tag[], Section[], Tag[], Set<unknown>] = [[], [], [], new Set()];
    const isNew = ({ style, at }: Leaf): boolean => {
      const { spans, text, pictures } = page;
      const content =
        style === 'picture'
          ? pictures[at].picture
          : decoder.decode(text.bytes.subarray(spans[at].from, spans[page.endOfText(at) - 1].to));
      title.add(content);
      return !this.lastTitle.has(content);
    };
    const flush = (): void => {
      if (table.length) tags.push(tableOf(table.splice(0)));
      tags.push(...figures.splice(0));
    };
    for (const { kind, leaves: all } of this.sections(page)) {
      if (kind === 'furniture') continue;
      const isText = kind === 'title' || kind === 'text';
      if (isText || kind === 'headings') flush();
      const kept = kind === 'title' ? all.filter(isNew) : all;
      for (const leaf of kept) {
        if (leaf.style !== 'picture') continue;
        const description = page.pictures[leaf.at].picture.description || 'Picture';
        figures.push({ type: 'Figure', leaves: [leaf], entries: `/Alt${textString(description)}` });
      }
      const leaves = kept.filter(({ style }) => style !== 'picture');
      if (isText) tags.push(...paragraphsOf(leaves), ...figures.splice(0));
      else if (leaves.length) table.push({ kind, leaves });
    }
    flush();
    this.lastTitle = title;
    return { type: 'Div', tags };
  }
}
