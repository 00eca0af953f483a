import { type Content } from '../cells/cell.ts';
import { type Item, item, type Line } from '../pages/layout.ts';
import { type Align, type RuleStyle, type ShadeStyle, type TextStyle, type Total } from '../pages/page.ts';
import { type Column, GAP, type Grid } from './columns.ts';

/** Makes the items of one grid, and collects the characters that they print. */
export class Sheet {
  readonly grid: Grid;
  readonly characters: Set<string>;
  /** How a layout would write each item. */
  readonly sources: Map<Item, Content['asItem']>;

  /** It collects together with `other`, if there is one. */
  constructor(grid: Grid, other?: Sheet) {
    this.grid = grid;
    this.characters = other?.characters ?? new Set();
    this.sources = other?.sources ?? new Map<Item, Content['asItem']>();
  }

  put(
    content: Content,
    { x, width }: { x: number; width: number },
    style: TextStyle,
    align: Align = 'left',
    repeats?: Item['repeats'],
    total?: Total,
  ): Item {
    const made = item(x, width, style, content.fit(width, this.characters), align, repeats, total);
    this.sources.set(made, content.asItem);
    return made;
  }

  /** Puts a function's values, so that a reader can ask which records lie behind one. */
  total(content: Content, place: { x: number; width: number }, style: TextStyle, align: Align, total: Total): Item {
    return this.put(content, place, style, align, undefined, total);
  }

  /** A text across the whole page. */
  across(content: Content, style: TextStyle, indent = 0): Item {
    return this.put(content, { x: indent, width: this.grid.width - indent }, style);
  }

  /**
   * The labels of one level, each left of its `end`. They all start at one place: under their control
   * field if they fit there, or else indented by their depth.
   */
  labels(labels: readonly { content: Content; end: number }[], under: number, depth: number, style: TextStyle): Item[] {
    const fits = (x: number): boolean => labels.every(({ content, end }) => x + content.width + GAP <= end);
    const x = [under, Math.min(under, depth * GAP)].find(fits) ?? 0;
    return labels.map(({ content, end }) => this.put(content, { x, width: end - GAP - x }, style));
  }

  shade(style: ShadeStyle, hidden?: Item['repeats']): Item {
    return item(0, this.grid.width, style, undefined, 'left', hidden);
  }

  /** A rule under some columns, or across the page. */
  rule(style: RuleStyle, columns?: readonly Pick<Column, 'x' | 'width'>[]): Line {
    return { items: columns?.map(({ x, width }) => item(x, width, style)) ?? [item(0, this.grid.width, style)] };
  }
}
