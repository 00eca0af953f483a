import { type Painter } from '../../looks/painter.ts';
import { type Paginated } from '../../pages/draw.ts';
import { type Page } from '../../pages/page.ts';
import { type PdfDocument, type Reference, references } from '../document.ts';
import { type Tag } from './element.ts';
import { PageTags } from './page-tags.ts';

/** The operators that open a page's marked contents, by the position of a text's first span or of a picture. */
export interface Marking {
  readonly texts: ReadonlyMap<number, string>;
  readonly pictures: ReadonlyMap<number, string>;
  /** The contents of the empty cells. Some readers find a tag only by its contents. */
  readonly blanks: string;
}

/** A page's tag. Its parent and children are positions in the page's list. */
interface Placed {
  readonly tag: Tag;
  readonly parent: number;
  readonly children: number[];
  readonly contents: number[];
}

function size({ tags = [] }: Tag): number {
  return tags.reduce((sum, tag) => sum + size(tag), 1);
}

/** How many objects the tags of all pages are. */
export function countTags(pages: Paginated, painter: Painter): number {
  const tags = new PageTags(painter);
  let count = 0;
  for (let index = 0; index < pages.count; index++) count += 1 + size(tags.of(pages.draw(index, true)));
  return count;
}

/** The tree of tags. A page's part is written with the page, and only one number is kept of it. */
export class Structure {
  private readonly pdf: PdfDocument;
  private readonly tags: PageTags;
  private readonly document: Reference;
  /** For each page, the number of the list that gives each marked content's tag. The page's own tag has the next. */
  private readonly lists: number[] = [];
  private placed: Placed[] = [];
  private owners: number[] = [];

  constructor(pdf: PdfDocument, painter: Painter) {
    this.pdf = pdf;
    this.tags = new PageTags(painter);
    this.document = pdf.object();
  }

  /** Begins a page. */
  mark(page: Page): Marking {
    const marking = { texts: new Map<number, string>(), pictures: new Map<number, string>(), blanks: '' };
    [this.placed, this.owners] = [[], []];
    const place = (tag: Tag, parent: number): number => {
      const own: Placed = { tag, parent, children: [], contents: [] };
      const position = this.placed.push(own) - 1;
      const open = (): string => {
        own.contents.push(this.owners.length);
        return `/${tag.type}<</MCID ${this.owners.push(position) - 1}>>BDC\n`;
      };
      for (const { style, at } of tag.leaves ?? []) marking[style === 'picture' ? 'pictures' : 'texts'].set(at, open());
      if (!tag.leaves && !tag.tags) marking.blanks += `${open()}EMC\n`;
      for (const child of tag.tags ?? []) own.children.push(place(child, position));
      return position;
    };
    place(this.tags.of(page), -1);
    return marking;
  }

  /** Writes the tags of the page that was begun, which is now the object of that number. */
  write(page: number): void {
    const list = this.pdf.pack((first) => {
      const named = (positions: readonly number[]): string => references(positions.map((each) => first + 1 + each));
      const elements = this.placed.map(({ tag: { type, entries = '' }, parent, children, contents }) => {
        const kids = contents.length ? contents.join(' ') : named(children);
        return `<</S/${type}/P ${parent < 0 ? this.document.id : first + 1 + parent} 0 R/Pg ${page} 0 R/K[${kids}]${entries}>>`;
      });
      return [`[${named(this.owners)}]`, ...elements];
    });
    this.lists.push(list);
  }

  end(): void {
    const { pdf, document, lists } = this;
    const [root, parents] = [pdf.object(), pdf.object()];
    pdf.complete(parents, `<< /Nums [${lists.map((list, page) => `${page} ${list} 0 R`).join(' ')}] >>`);
    pdf.complete(
      document,
      `<< /Type /StructElem /S /Document /P ${root.id} 0 R /K [${references(lists.map((list) => list + 1))}] >>`,
    );
    root.data = { Type: 'StructTreeRoot', K: document, ParentTree: parents, ParentTreeNextKey: lists.length };
    root.end();
    Object.assign(pdf.catalog, { StructTreeRoot: root, MarkInfo: { Marked: true } });
  }
}
