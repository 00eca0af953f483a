import { counted, fault, type Path } from '../../core/index.ts';
import { Blocks, type Piece, PREFACE } from './blocks.ts';
import { eachAbove, footRows, type PageStart, type Position } from './furniture.ts';
import { type Element, heightOf, isEven, type Layout, tallest, variesInHeight } from './layout.ts';
import { PageStarts } from './page-starts.ts';
import { splitPieces } from './split-block.ts';

/** Finds where every page starts, without formatting a value. */
class Paginator {
  readonly starts = new PageStarts();
  private readonly layout: Layout;
  private readonly optionsPath: Path;
  private readonly blocks: Blocks;
  private readonly heights = new Map<Element, ReturnType<typeof heightOf>>();
  /** The rows above what is kept free for the foot of the page. */
  private readonly rows: number;
  private readonly hasRules: boolean;
  private free = 0;
  /** What the last pieces asked of the next. */
  private after?: 'turn' | 'restart' = 'restart';

  constructor(layout: Layout, optionsPath: Path) {
    this.layout = layout;
    this.optionsPath = optionsPath;
    this.blocks = new Blocks(layout, layout.preface.length ? PREFACE : 0);
    this.rows = layout.paper.rows - footRows(layout) - tallest(layout.forward?.carried ?? []);
    this.hasRules = Boolean(layout.newPages?.size) || layout.groupings.some(({ restarts }) => restarts);
  }

  private height(element: Element, index: number, atTop: boolean): number {
    let known = this.heights.get(element);
    if (!known) this.heights.set(element, (known = heightOf(element)));
    return known(index, atTop);
  }

  private piecesHeight(from: number, to: number, atTop: boolean): number {
    let height = 0;
    for (let at = from, { pieces } = this.blocks; at < to; at++)
      height += this.height(pieces[at].element, pieces[at].index, atTop);
    return height;
  }

  /** The rows that a page with this start has for the blocks. */
  private room(start: PageStart): number {
    let room = this.rows;
    eachAbove(this.layout, this.blocks, start, (element, index) => (room -= this.height(element, index, true)));
    return room;
  }

  /** A page's start and its room. Repeated headers give way where they would leave too little for `wanted` rows. */
  private opening(
    { block, piece, row }: Position,
    restarts: boolean,
    wanted: number,
  ): { start: PageStart; room: number } {
    const start = { block, piece, row, restarts, isCramped: false };
    const room = this.room(start);
    if (room >= Math.max(1, wanted)) return { start, room };
    const cramped = { ...start, isCramped: true };
    const most = this.room(cramped);
    if (most < 1) throw this.noRoom(most);
    return 2 * room >= most ? { start, room } : { start: cramped, room: most };
  }

  private noRoom(room: number): Error {
    const { paper, paths, title, header, pageFooter, forward } = this.layout;
    const taken = paper.rows - room;
    const own = [title, header, pageFooter, forward?.brought, forward?.carried].filter(
      (each) => each && paths?.has(each),
    ) as Element[];
    const [culprit] = own.sort((a, b) => tallest(b) - tallest(a)) as (Element | undefined)[];
    const what = this.rows < paper.rows ? 'The top and the foot of a page' : 'The title and the headings';
    const message = `${what} take ${taken} lines, which leaves no room on a page of ${paper.rows}. ${culprit ? 'Take some away, or set' : 'Set'} pageSize to ${taken + 1} or more.`;
    return fault('page-size', message, { path: (culprit && paths?.get(culprit)) ?? [...this.optionsPath, 'pageSize'] });
  }

  /** Long values may make an element go on over pages, but its own lines must fit on one. */
  private checkHeights(from: number, to: number, room: number): void {
    for (const { element } of this.blocks.pieces.slice(from, to)) {
      const path = this.layout.paths?.get(element);
      if (!path || element.length <= room) continue;
      const message = `This element has ${counted(element.length, 'line')}, but a page has room for only ${room} beside its title and headings. Take some away, or raise pageSize.`;
      throw fault('element-too-tall', message, { path });
    }
  }

  private turn(from: number, to: number, restarts: boolean): void {
    const { blocks } = this;
    const height = this.piecesHeight(from, to, true);
    const first = this.opening({ block: blocks.at, piece: from, row: 0 }, restarts, height);
    this.starts.push(first.start);
    this.free = first.room - height;
    if (this.free >= 0) return;
    this.checkHeights(from, to, this.room({ ...first.start, isCramped: true }));
    const { cuts, free } = splitPieces(blocks.pieces.slice(from, to), first.room, ({ piece, row }, wanted) => {
      return this.opening({ block: blocks.at, piece: from + piece, row }, false, wanted);
    });
    for (const start of cuts) this.starts.push(start);
    this.free = free;
  }

  /** Puts some pieces on the page, or else on a new one. `least` is the room that they ask for. */
  private place(from: number, to: number, least: number): void {
    const { blocks, layout, starts, after } = this;
    // Under a preface, the list needs its headings.
    const opensList = blocks.at === 0 && from === 0 && starts.length > 0;
    const lead = from ? 0 : blocks.gap() + (opensList ? this.height(layout.header, 0, true) : 0);
    const height = lead + this.piecesHeight(from, to, opensList);
    this.after = undefined;
    if (!after && height <= this.free && lead + least <= this.free) this.free -= height;
    else this.turn(from, to, after === 'restart');
  }

  /** The room that a piece asks for before it. */
  private before({ element, kind, depth }: Piece): number {
    const { before = 0 } = this.layout.newPages?.get(element) ?? {};
    if (kind === 'group' && this.layout.groupings[depth].restarts) this.after = 'restart';
    return before === true ? Infinity : Number(before);
  }

  /** A block whose elements ask for new pages. Its headers stay with its entry, and its totals too unless they say otherwise. */
  private placeByRules(): void {
    const { blocks, layout } = this;
    const pieces = blocks.pieces.slice(0, blocks.length);
    const endsSection = (at: number): boolean =>
      pieces[at].kind === 'total' && Boolean(layout.groupings[pieces[at].depth]?.restarts);
    for (let from = 0, to = 0; from < pieces.length; from = to) {
      let least = 0;
      const goesOn = (): boolean =>
        pieces[to].kind !== 'total' ||
        (!endsSection(to - 1) && this.before(pieces[to]) <= this.freeAfter(from, to, least));
      do least = Math.max(least, pieces[to].kind === 'total' && to > from ? 0 : this.before(pieces[to]));
      while (++to < pieces.length && goesOn());
      const { after } = this;
      if (from && !this.piecesHeight(from, to, false)) {
        this.after = endsSection(to - 1) ? 'restart' : after;
        continue;
      }
      if (from) this.after ??= 'turn';
      this.place(from, to, least);
      const limits = pieces.slice(from, to).map(({ element }) => layout.newPages?.get(element)?.after);
      if (limits.some((limit) => limit === true || (typeof limit === 'number' && this.free <= limit)))
        this.after = 'turn';
      if (endsSection(to - 1)) this.after = 'restart';
    }
  }

  /** The rows that would be left after some pieces, on this page or on the one that they would start. */
  private freeAfter(from: number, to: number, least: number): number {
    const { blocks } = this;
    const height = (from ? 0 : blocks.gap()) + this.piecesHeight(from, to, false);
    if (!this.after && Math.max(height, least) <= this.free) return this.free - height;
    const start = { block: blocks.at, piece: from, row: 0, restarts: this.after === 'restart', isCramped: false };
    return Math.max(0, this.room(start) - this.piecesHeight(from, to, true));
  }

  /** How many of the bare entries ahead fit on the page. They take their room. */
  private fillPage(evenHeight: number): number {
    const { blocks, layout } = this;
    const most = blocks.bareAhead();
    if (evenHeight) {
      const count = Math.min(most, Math.floor(this.free / evenHeight));
      this.free -= count * evenHeight;
      return count;
    }
    let count = 0;
    for (; count < most; count++) {
      const height = this.height(layout.list, blocks.at + 1 + count, false);
      if (height > this.free) break;
      this.free -= height;
    }
    return count;
  }

  /** After a page that a bare entry has opened, adds the pages just like it, and returns the entries passed. */
  private repeatPage(evenHeight: number): number {
    const entries = Math.floor(this.room(this.starts.at(this.starts.length - 1)) / evenHeight);
    const pages = entries && Math.floor(this.blocks.bareAhead() / entries);
    for (let page = 0; page < pages; page++) this.starts.repeat(entries);
    return pages * entries;
  }

  run(): void {
    const { blocks, layout, starts } = this;
    const isRuled = layout.newPages?.has(layout.list);
    const evenHeight = variesInHeight(layout.list) || isRuled ? 0 : layout.list.length;
    const areAlike = evenHeight && !layout.forward && isEven(layout.title) && isEven(layout.header);
    while (blocks.at < blocks.count) {
      const pages = starts.length;
      if (this.hasRules) this.placeByRules();
      else this.place(0, blocks.length, 0);
      if (isRuled || this.after) {
        blocks.next();
        continue;
      }
      const opened = areAlike && starts.length === pages + 1 && blocks.length === 1 && !starts.restarts(pages);
      const passed = opened ? this.repeatPage(evenHeight) : 0;
      if (passed) blocks.next(passed - 1);
      blocks.next(this.fillPage(evenHeight));
    }
  }
}

export function paginate(layout: Layout, optionsPath: Path): PageStarts {
  const paginator = new Paginator(layout, optionsPath);
  paginator.run();
  return paginator.starts;
}
