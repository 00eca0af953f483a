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
const [COLUMN, ROW] = [0.51, 1.4];
/** Rows' worth of height kept free, for the title's larger type. */
export const TITLE_ROWS = 1;

export const FONT_SIZES = { usual: 9, upright: 8.25, small: 7, smallest: 5.5 } as const;

/** How many columns of the grid a sheet takes at a font size. */
export function capacity({ paper = 'A4' }: Options, turned: boolean, fontSize: number): number {
  return Math.floor((SIZES[paper][turned ? 1 : 0] - 2 * MARGIN) / (COLUMN * fontSize));
}

/** Turns the sheet, then shrinks the type and at last enlarges the sheet, until the whole grid is on it. */
export function paperFor(columns: number, options: Options): Paper {
  const [short, long] = SIZES[options.paper ?? 'A4'];
  const [across, down] = columns > capacity(options, false, FONT_SIZES.upright) ? [long, short] : [short, long];
  const room = { across: across - 2 * MARGIN, down: down - 2 * MARGIN };
  const tallest = options.pageSize ? room.down / (ROW * (options.pageSize + TITLE_ROWS)) : Infinity;
  const fontSize = Math.max(FONT_SIZES.smallest, Math.min(FONT_SIZES.usual, room.across / (COLUMN * columns), tallest));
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
