import { type Options } from '../../core/index.ts';
import { COLUMN, FONT_SIZES, type Paper, ROW, sheetSize } from '../pages/paper.ts';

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

/** An upright sheet with a letter's margins and type. */
export function letterPaper(columns: number, options: Options): Paper {
  const [across, down] = sheetSize(options);
  const margin = Math.round(MARGIN * across);
  // The foot of the page reaches into the lower margin.
  const room = { across: across - 2 * margin, down: down - 1.6 * margin };
  const byHeight = room.down / (CLOSEST_ROW * (options.pageSize ?? 1));
  const fontSize = Math.max(FONT_SIZES.smallest, Math.min(LARGEST_TYPE, room.across / (COLUMN * columns), byHeight));
  const rows = options.pageSize ?? Math.floor(room.down / (ROW * fontSize));
  const rowHeight = Math.max(CLOSEST_ROW * fontSize, Math.min(ROW * fontSize, room.down / rows));
  const columnWidth = Math.max(COLUMN * fontSize, Math.min(room.across / columns, WIDEST_COLUMN * COLUMN * fontSize));
  return {
    columns,
    rows,
    width: Math.max(across, columns * columnWidth + 2 * margin),
    height: Math.max(down, rows * rowHeight + 1.6 * margin),
    margin,
    fontSize,
    columnWidth,
    rowHeight,
  };
}
