import { type Paper } from '../pages/paper.ts';
import { type Look } from './look.ts';

/** A filled rectangle, in points from the sheet's top left. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly colour: string;
  /** It is the ellipse inside that rectangle. */
  readonly round?: true;
}

/** The strip that a printer's tractor grips, the distance between its holes, and their size. */
const [STRIP, PITCH, HOLE] = [28, 36, 9];
const [HOLE_COLOUR, PERFORATION] = ['#d9dddb', '#d0d6d2'];

function tractorStrips({ width, height }: Paper): Box[] {
  const count = Math.floor(height / PITCH);
  const first = (height - (count - 1) * PITCH - HOLE) / 2;
  return [0, width - STRIP].flatMap((left): Box[] => [
    { x: left || STRIP, y: 0, width: 0.3, height, colour: PERFORATION },
    ...Array.from({ length: count }, (_, i): Box => {
      const [x, y] = [left + (STRIP - HOLE) / 2, first + i * PITCH];
      return { x, y, width: HOLE, height: HOLE, colour: HOLE_COLOUR, round: true };
    }),
  ]);
}

/** What is on every sheet before anything prints. */
export function stationery({ bars }: Look, paper: Paper): Box[] {
  if (!bars) return [];
  const { margin, top, rows, rowHeight, columns, columnWidth, fontSize } = paper;
  const narrowest = Math.min(margin, paper.width - margin - columns * columnWidth);
  const bleed = Math.min(narrowest, 0.7 * fontSize);
  const [x, width] = [margin - bleed, columns * columnWidth + 2 * bleed];
  const boxes: Box[] = [];
  for (let row = bars.rows; row < rows; row += 2 * bars.rows) {
    const [y, height] = [top + row * rowHeight, Math.min(bars.rows, rows - row) * rowHeight];
    boxes.push({ x, y, width, height, colour: bars.fill });
  }
  return narrowest - bleed >= STRIP ? [...boxes, ...tractorStrips(paper)] : boxes;
}
