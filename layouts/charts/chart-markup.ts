import { marksMarkup } from '../html/svg.ts';
import { type Mark } from '../pages/picture.ts';
import { COLOURS, FAINT, GRID, INK } from './palette.ts';

/** Those that would not show on a dark screen. */
const ON_DARK: Readonly<Record<string, string | undefined>> = {
  [INK]: '#e3e8ef',
  [FAINT]: '#9daaba',
  [GRID]: '#38424f',
  [COLOURS[0]]: '#3f82cc',
  [COLOURS[2]]: '#f1f2f8',
  [COLOURS[4]]: '#b8446f',
};

/** The content of a chart's `svg` element, for a light or a dark screen. Its texts are escaped. */
export function chartMarkup(marks: readonly Mark[]): string {
  return marksMarkup(marks, (colour) => (ON_DARK[colour] ? `light-dark(${colour},${ON_DARK[colour]})` : colour));
}
