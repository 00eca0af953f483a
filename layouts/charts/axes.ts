// The two axes of a chart with their labels, and the room that they leave for its bars or lines.
import { type Chart } from '../../core/index.ts';
import { wrap } from '../cells/wrap.ts';
import { type Mark } from '../pages/picture.ts';
import { type Lettering } from './lettering.ts';
import { FAINT, GRID, line } from './palette.ts';
import { type Wording } from './wording.ts';

export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Axes {
  readonly plot: Area;
  readonly marks: readonly Mark[];
}

/** Room beyond the ends of the value axis, for the figures there. Where there are any, no grid line runs through them. */
export interface Overhang {
  readonly low: number;
  readonly high: number;
}

const SLANT = 40;

/** The places to label: every one, or every nth such that no two labels touch. */
function spaced(places: readonly number[], least: number): number[] {
  const kept: number[] = [];
  for (const [i, place] of [...places.entries()].sort((a, b) => a[1] - b[1]))
    if (!kept.length || place - places[kept[kept.length - 1]] >= least - 1e-9) kept.push(i);
  return kept;
}

/** Each label in at most two lines, unless that would break a word. */
export function wrappedLabels(labels: readonly string[], width: number, text: Lettering): string[][] | undefined {
  if (text.widest(labels.flatMap((label) => label.split(' '))) > width) return undefined;
  const lines = labels.map((label) => (label ? wrap(label, text.room(label, width)) : []));
  return lines.every(({ length }) => length <= 2) ? lines : undefined;
}

function footOf(
  { places, step, isSequence }: Chart,
  labels: readonly string[],
  area: Area,
  text: Lettering,
): { height: number; marks: (y: number) => Mark[] } {
  const { size } = text;
  const xOf = (i: number): number => area.x + places[i] * area.width;
  const lines = wrappedLabels(labels, step * area.width - 0.5 * size, text);
  if (lines) {
    return {
      height: (0.5 + 1.15 * Math.max(...lines.map(({ length }) => length))) * size,
      marks: (y) =>
        lines.flatMap((own, i) => own.map((part, n) => text.at(part, xOf(i), y + (1 + 1.15 * n) * size, 'middle'))),
    };
  }
  const widest = text.widest(labels);
  if (isSequence && widest < 12 * size) {
    // A label that would reach past the drawing is left to its neighbours.
    const shown = spaced(places, (widest + 1.2 * size) / area.width).filter(
      (i, n) => !n || xOf(i) + widest / 2 <= area.x + area.width + size,
    );
    const at = (i: number, y: number): Mark[] => [
      line(
        [
          [xOf(i), y],
          [xOf(i), y + 0.35 * size],
        ],
        FAINT,
        0.5,
      ),
      text.at(labels[i], Math.max(xOf(i), widest / 2), y + 1.1 * size, 'middle'),
    ];
    return { height: 1.8 * size, marks: (y) => shown.flatMap((i) => at(i, y)) };
  }
  const [rise, run] = [Math.sin((SLANT * Math.PI) / 180), Math.cos((SLANT * Math.PI) / 180)];
  const small = isSequence ? text : text.within(Math.max(0.6 * size, step * area.width * rise));
  const length = Math.min(small.widest(labels), (0.35 * area.height) / rise);
  const shown = isSequence ? spaced(places, (1.1 * size) / rise / area.width) : labels.map((_, i) => i);
  const at = (i: number, y: number): Mark => ({
    ...small.at(small.fitted(labels[i], Math.min(length, xOf(i) / run)), xOf(i) + 0.25 * size, y + 0.7 * size, 'end'),
    rotate: -SLANT,
  });
  return { height: length * rise + 1.3 * size, marks: (y) => shown.map((i) => at(i, y)) };
}

/** The categories go across, and the values up. */
export function uprightAxes(chart: Chart, words: Wording, area: Area, text: Lettering, { low, high }: Overhang): Axes {
  const left = text.widest(words.ticks) + 0.6 * text.size;
  const inner = { ...area, x: area.x + left, width: area.width - left };
  const foot = footOf(chart, words.categories, inner, text);
  const top = Math.max(high, 0.6 * text.size);
  const plot = { ...inner, y: area.y + top, height: area.height - top - low - foot.height };
  const { places } = chart.ticks;
  const yOf = (place: number): number => plot.y + (1 - place) * plot.height;
  const marks = spaced(places, (1.2 * text.size) / plot.height).flatMap((i) => [
    line(
      [
        [plot.x, yOf(places[i])],
        [plot.x + (high + low ? 0.3 * text.size : plot.width), yOf(places[i])],
      ],
      high + low ? FAINT : GRID,
      0.5,
    ),
    text.at(words.ticks[i], plot.x - 0.5 * text.size, yOf(places[i]), 'end', FAINT),
  ]);
  return { plot, marks: [...marks, ...foot.marks(yOf(0) + low)] };
}

/** The categories go down, and the values across. */
export function lyingAxes(chart: Chart, words: Wording, area: Area, text: Lettering, { low, high }: Overhang): Axes {
  const height = area.height - 1.7 * text.size;
  const small = text.within(Math.max(0.6 * text.size, 0.9 * chart.step * height));
  const labelWidth = Math.min(small.widest(words.categories), 0.38 * area.width);
  const tickWidth = text.widest(words.ticks);
  const left = Math.max(labelWidth + 0.7 * text.size + low, text.width(words.ticks[0]) / 2);
  const plot = { x: area.x + left, y: area.y, width: area.width - left - Math.max(high, tickWidth / 2), height };
  const { places } = chart.ticks;
  const ticks = spaced(places, (tickWidth + text.size) / plot.width).flatMap((i) => {
    const x = plot.x + places[i] * plot.width;
    return [
      line(
        [
          [x, high + low ? plot.y + height - 0.3 * text.size : plot.y],
          [x, plot.y + height],
        ],
        high + low ? FAINT : GRID,
        0.5,
      ),
      text.at(words.ticks[i], x, plot.y + height + text.size, 'middle', FAINT),
    ];
  });
  const shown = chart.isSequence ? spaced(chart.places, small.size / height) : words.categories.map((_, i) => i);
  const labels = shown.map((i) =>
    small.at(
      small.fitted(words.categories[i], labelWidth),
      plot.x - low - 0.7 * text.size,
      plot.y + chart.places[i] * height,
      'end',
    ),
  );
  return { plot, marks: [...ticks, ...labels] };
}
