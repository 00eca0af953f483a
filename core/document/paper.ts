import * as z from 'zod';
import { choose, type Refusal, scalar } from './scalars.ts';

/** Upright, in points. */
export const PAPER_SIZES = {
  A3: [841.89, 1190.55],
  A4: [595.28, 841.89],
  A5: [419.53, 595.28],
  letter: [612, 792],
  legal: [612, 1008],
  tabloid: [792, 1224],
  fanfold: [792, 1071],
} as const;

const NAMES = Object.keys(PAPER_SIZES) as (keyof typeof PAPER_SIZES)[];
const POINTS_PER_MM = 72 / 25.4;
const [LEAST_SIDE, MOST_SIDE, MOST_MARGIN] = [50, 5000, 100];

/** A sheet's width and height in points, by its name or by its size in millimetres, such as `210x99`. */
export function paperSize(paper: string): readonly [number, number] {
  const [across, down] = paper.split('x').map((side) => Number(side) * POINTS_PER_MM);
  return NAMES.some((name) => name === paper) ? PAPER_SIZES[paper as (typeof NAMES)[number]] : [across, down];
}

export const paper = scalar(
  (typed): string | Refusal => {
    const sides = /^(\d+(?:\.\d+)?) ?[x×] ?(\d+(?:\.\d+)?)(?: ?mm)?$/i.exec(typed)?.slice(1).map(Number);
    if (!sides) return choose(typed, NAMES, 'a paper size, nor one in millimetres such as 210x99');
    return sides.every((side) => side >= LEAST_SIDE && side <= MOST_SIDE)
      ? sides.join('x')
      : { problem: `is no sheet: each side has from ${LEAST_SIDE} to ${MOST_SIDE} millimetres.` };
  },
  { examples: [...NAMES, '210x99'] },
);

const margin = scalar(
  (typed) => {
    const size = Number(/^(\d+(?:\.\d+)?)(?: ?mm)?$/.exec(typed)?.[1]);
    return size <= MOST_MARGIN
      ? size * POINTS_PER_MM
      : { problem: `is not a margin from 0 to ${MOST_MARGIN} millimetres.` };
  },
  { type: ['number', 'string'] },
);

/** In points. */
export const margins = z.union([
  margin.transform((all) => ({ top: all, right: all, bottom: all, left: all })),
  z.strictObject({ top: margin, right: margin, bottom: margin, left: margin }).partial(),
]);
