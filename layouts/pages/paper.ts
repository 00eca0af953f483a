import { type Options } from '../../core/index.ts';

/** The character grid, and how it lies on a sheet. Lengths are in points. */
export interface Paper {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly height: number;
  readonly margin: number;
  readonly fontSize: number;
  readonly columnWidth: number;
  readonly rowHeight: number;
}

const SIZES: Readonly<Record<NonNullable<Options['paper']>, readonly [number, number]>> = {
  A3: [841.89, 1190.55],
  A4: [595.28, 841.89],
  A5: [419.53, 595.28],
  letter: [612, 792],
  legal: [612, 1008],
  tabloid: [792, 1224],
};

const MARGIN = 42;
/** Of the font's size: a little more than a digit's width, and the distance between rows. */
export const [COLUMN, ROW] = [0.51, 1.4];
/** Rows' worth of height kept free, for the title's larger type. */
export const TITLE_ROWS = 1;

export const FONT_SIZES = { usual: 9, upright: 8.25, small: 7, smaller: 6, smallest: 5.5 } as const;

/** Upright, in points. */
export function sheetSize({ paper = 'A4' }: Options): readonly [number, number] {
  return SIZES[paper];
}

/** How many columns of the grid a sheet takes at a font size. */
export function capacity({ paper = 'A4' }: Options, turned: boolean, fontSize: number): number {
  return Math.floor((SIZES[paper][turned ? 1 : 0] - 2 * MARGIN) / (COLUMN * fontSize));
}

/** The largest type, up to the usual, with which the grid fits on a sheet. */
function largestType([across, down]: readonly number[], columns: number, { pageSize }: Options): number {
  const byHeight = pageSize ? (down - 2 * MARGIN) / (ROW * (pageSize + TITLE_ROWS)) : Infinity;
  return Math.min(FONT_SIZES.usual, (across - 2 * MARGIN) / (COLUMN * columns), byHeight);
}

/** Turns the sheet if that helps, then shrinks the type and at last enlarges the sheet, until the whole grid is on it. */
export function paperFor(columns: number, options: Options): Paper {
  const sheet = sheetSize(options);
  const [upright, turned] = [sheet, sheet.toReversed()].map((sides) => largestType(sides, columns, options));
  const turns = upright < FONT_SIZES.upright && turned > upright;
  const [across, down] = turns ? sheet.toReversed() : sheet;
  const room = { across: across - 2 * MARGIN, down: down - 2 * MARGIN };
  const fontSize = Math.max(FONT_SIZES.smallest, turns ? turned : upright);
  const rowHeight = ROW * fontSize;
  const rows = options.pageSize ?? Math.floor(room.down / rowHeight) - TITLE_ROWS;
  const columnWidth = Math.max(COLUMN * fontSize, room.across / columns);
  const height = Math.max(down, (rows + TITLE_ROWS) * rowHeight + 2 * MARGIN);
  return {
    columns,
    rows,
    width: columns * columnWidth + 2 * MARGIN,
    height,
    margin: MARGIN,
    fontSize,
    columnWidth,
    rowHeight,
  };
}
