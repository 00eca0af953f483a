import { type Span } from '../../pages/page.ts';

/** A text or a picture of a page, and where it lies on the grid. */
export interface Leaf extends Pick<Span, 'row' | 'column' | 'width' | 'total'> {
  readonly style: Span['style'] | 'picture';
  /** Its position among the page's spans, or its pictures. */
  readonly at: number;
}

/** An element of the document's structure. It holds either leaves or other elements. */
export interface Tag {
  readonly type: 'Div' | 'H1' | 'H2' | 'H3' | 'P' | 'Figure' | 'Table' | 'TR' | 'TH' | 'TD';
  /** Further entries of its dictionary. */
  readonly entries?: string;
  readonly tags?: readonly Tag[];
  readonly leaves?: Leaf[];
}

/** The leaves of each row that has some. */
export function byRow(leaves: readonly Leaf[]): Leaf[][] {
  const rows: Leaf[][] = [];
  leaves.forEach((leaf, i) => (leaf.row === leaves[i - 1]?.row ? rows[rows.length - 1].push(leaf) : rows.push([leaf])));
  return rows;
}
