import { fault, type Options, paperSize, type Path } from '../../core/index.ts';
import { type Look } from '../looks/look.ts';

/** The character grid, and how it lies on a sheet. Lengths are in points. */
export interface Paper {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly height: number;
  /** To the left of the grid, and above it. */
  readonly margin: number;
  readonly top: number;
  readonly fontSize: number;
  readonly columnWidth: number;
  readonly rowHeight: number;
}

type Sides = readonly [across: number, down: number];

const MARGIN = 42;
/** Of the font's size: a little more than a digit's width, and the distance between rows. */
export const [COLUMN, ROW] = [0.51, 1.4];
/** Rows' worth of height kept free, for the title's larger type. */
export const TITLE_ROWS = 1;
/** The least that margins must leave of a side: an inch. */
const LEAST_ROOM = 72;

export const FONT_SIZES = { usual: 9, upright: 8.25, small: 7, smaller: 6, smallest: 5.5 } as const;

/** A sheet in the orientation that is asked for. Otherwise one with a name may be `turned`, and any other lies as it was given. */
export function sheetSize({ paper = 'A4', orientation }: Options, turned = false): Sides {
  const [across, down] = paperSize(paper);
  const isLandscape = orientation ? orientation === 'landscape' : /^\d/.test(paper) ? across > down : turned;
  return isLandscape === across > down ? [across, down] : [down, across];
}

export function marginsOf({ margins }: Options, usual = MARGIN): Required<NonNullable<Options['margins']>> {
  return { top: usual, right: usual, bottom: usual, left: usual, ...margins };
}

function roomOn(options: Options, turned: boolean): Sides {
  const [[across, down], { top, right, bottom, left }] = [sheetSize(options, turned), marginsOf(options)];
  return [across - left - right, down - top - bottom];
}

export function checkMargins(options: Options, optionsPath: Path): void {
  if (!options.margins || [false, true].every((turned) => Math.min(...roomOn(options, turned)) >= LEAST_ROOM)) return;
  const message = 'These margins leave less than 25 millimetres of the sheet. Narrow them, or choose a larger paper.';
  throw fault('page-size', message, { path: [...optionsPath, 'margins'] });
}

/** How many columns of the grid a sheet takes at a font size. */
export function capacity(options: Options, turned: boolean, fontSize: number): number {
  return Math.floor(roomOn(options, turned)[0] / (COLUMN * fontSize));
}

/** Turns the sheet if that helps, then shrinks the type and at last enlarges the sheet, until the whole grid is on it. */
export function paperFor(columns: number, options: Options, look: Look): Paper {
  const { pageSize } = options;
  const [upright, turned] = [false, true].map((turns) => {
    const [across, down] = roomOn(options, turns);
    const byHeight = pageSize ? down / (look.leading * (pageSize + TITLE_ROWS)) : Infinity;
    return Math.min(FONT_SIZES.usual, across / (COLUMN * columns), byHeight);
  });
  const turns = upright < FONT_SIZES.upright && turned > upright;
  const [[across, down], { top, right, bottom, left }] = [roomOn(options, turns), marginsOf(options)];
  const fontSize = Math.max(FONT_SIZES.smallest, Math.min(look.fontSize, turns ? turned : upright));
  const rowHeight = look.leading * fontSize;
  const rows = pageSize ?? Math.floor(down / rowHeight) - TITLE_ROWS;
  const columnWidth = Math.max(COLUMN * fontSize, across / columns);
  const [width, height] = [
    left + columns * columnWidth + right,
    top + Math.max(down, (rows + TITLE_ROWS) * rowHeight) + bottom,
  ];
  return { columns, rows, width, height, margin: left, top, fontSize, columnWidth, rowHeight };
}
