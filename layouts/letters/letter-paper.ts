import { type Options } from '../../core/index.ts';
import { COLUMN, FONT_SIZES, marginsOf, type Paper, ROW, sheetSize } from '../pages/paper.ts';

/** Of the sheet's width. */
const MARGIN = 0.125;
const LARGEST_TYPE = 11;
/** The least distance between rows, as a multiple of the font's size. */
const CLOSEST_ROW = 1.25;
/** How far columns are stretched to reach the right margin, where the type is small or the line short. */
const WIDEST_COLUMN = 1.35;

/** The characters of a line, unless a table needs more. */
export function letterWidth({ lineSize, paper }: Options): number {
  return lineSize ?? (paper === 'A5' ? 64 : paper === 'A3' || paper === 'tabloid' ? 110 : 80);
}

/** A sheet with a letter's margins and type. */
export function letterPaper(columns: number, options: Options): Paper {
  const [across, down] = sheetSize(options);
  const usual = Math.round(MARGIN * Math.min(across, down));
  const { top, left, right } = marginsOf(options, usual);
  // The foot of the page reaches into the lower margin.
  const bottom = options.margins?.bottom ?? 0.6 * usual;
  const room = { across: across - left - right, down: down - top - bottom };
  const byHeight = room.down / (CLOSEST_ROW * (options.pageSize ?? 1));
  const fontSize = Math.max(FONT_SIZES.smallest, Math.min(LARGEST_TYPE, room.across / (COLUMN * columns), byHeight));
  const rows = options.pageSize ?? Math.floor(room.down / (ROW * fontSize));
  const rowHeight = Math.max(CLOSEST_ROW * fontSize, Math.min(ROW * fontSize, room.down / rows));
  const columnWidth = Math.max(COLUMN * fontSize, Math.min(room.across / columns, WIDEST_COLUMN * COLUMN * fontSize));
  return {
    columns,
    rows,
    width: Math.max(across, left + columns * columnWidth + right),
    height: Math.max(down, top + rows * rowHeight + bottom),
    margin: left,
    top,
    fontSize,
    columnWidth,
    rowHeight,
  };
}
