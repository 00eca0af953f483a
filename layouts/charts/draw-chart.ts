import { type Chart } from '../../core/index.ts';
import { type Mark } from '../pages/picture.ts';
import { type Area, lyingAxes, type Overhang, uprightAxes, wrappedLabels } from './axes.ts';
import { type Lettering } from './lettering.ts';
import { box, FAINT, line, marker, strokeOf } from './palette.ts';
import { type Wording } from './wording.ts';

/** Where one figure is drawn. A point has no size. */
export interface Spot extends Area {
  readonly series: number;
  readonly category: number;
}

export interface DrawnChart {
  readonly marks: readonly Mark[];
  readonly spots: readonly Spot[];
}

type Place = (along: number, value: number) => readonly [x: number, y: number];

/** Bars lie on their side when their labels would not fit under them. */
export function isLying(chart: Chart, words: Wording, width: number, text: Lettering): boolean {
  if (chart.type === 'line') return false;
  const room = chart.step * (width - text.widest(words.ticks) - text.size) - 0.5 * text.size;
  return chart.horizontal ?? !(chart.isSequence || wrappedLabels(words.categories, room, text));
}

function legendOf(
  { type, seriesKeys }: Chart,
  names: readonly string[],
  width: number,
  text: Lettering,
): { height: number; marks: Mark[] } {
  if (names.length < 2 && !seriesKeys) return { height: 0, marks: [] };
  const { size } = text;
  const key = type === 'line' ? 2 * size : size;
  let [x, y] = [0, 0.6 * size];
  const marks = names.flatMap((name, series) => {
    const label = text.fitted(name, width / 2 - key - 2 * size);
    if (x && x + key + size + text.width(label) > width) [x, y] = [0, y + 1.4 * size];
    const start = x;
    x += key + text.width(label) + 1.6 * size;
    const sample =
      type === 'line'
        ? [
            line(
              [
                [start, y],
                [start + key, y],
              ],
              strokeOf(series),
              size / 6,
            ),
            ...marker(series, start + key / 2, y, 0.28 * size),
          ]
        : box(series, start + 0.2, y - size / 2, size, size);
    return [...sample, text.at(label, start + key + 0.45 * size, y, 'start')];
  });
  return { height: y + 1.2 * size, marks };
}

function spotsOf({ series, places, barWidth, type }: Chart, place: Place): Spot[] {
  return series.flatMap(({ from, to, offset }, own) =>
    to.flatMap((end, category) => {
      if (Number.isNaN(end)) return [];
      const middle = places[category];
      const [[x1, y1], [x2, y2]] =
        type === 'line'
          ? [place(middle, end), place(middle, end)]
          : [place(middle + offset, from[category]), place(middle + offset + barWidth, end)];
      const area = { x: Math.min(x1, x2), y: Math.min(y1, y2), width: Math.abs(x2 - x1), height: Math.abs(y2 - y1) };
      return { ...area, series: own, category };
    }),
  );
}

/** A line breaks where it has no value: joining it up would show one. */
function lineMarks({ step, apart, series }: Chart, spots: readonly Spot[], plot: Area, size: number): Mark[] {
  const runs: Spot[][] = [];
  spots.forEach((spot, i) => {
    const last = i ? spots[i - 1] : undefined;
    const joins = last?.series === spot.series && last.category === spot.category - 1;
    if (joins && ![last.category, spot.category].includes(apart)) runs[runs.length - 1].push(spot);
    else runs.push([spot]);
  });
  // Where points crowd, only some carry the shape that tells their line from the others.
  const every = Math.max(
    1,
    step * plot.width >= size ? 1 : Math.ceil(Math.max(...runs.map(({ length }) => length)) / 12),
  );
  return runs.flatMap((run) => [
    ...(run.length > 1
      ? [
          line(
            run.map(({ x, y }) => [x, y]),
            strokeOf(run[0].series),
            size / (every > 1 ? 8 : 6),
          ),
        ]
      : []),
    ...run.flatMap(({ series: own, x, y }, i) =>
      run.length > 1 && (i % every || (every > 1 && series.length < 2)) ? [] : marker(own, x, y, 0.28 * size),
    ),
  ]);
}

/** The type for figures at the ends of bars, if all of them have room there. */
function figureLettering(
  chart: Chart,
  { figures }: Wording,
  length: number,
  lying: boolean,
  text: Lettering,
): Lettering | undefined {
  if (chart.type === 'line' || (chart.type === 'stacked' && figures.length > 1)) return undefined;
  const room = (figures.length > 1 ? chart.barWidth : chart.step * 0.92) * length;
  const small = text.within(
    lying ? Math.min(room * 1.1, 0.94 * text.size) : Math.min(0.94, room / text.widest(figures.flat())) * text.size,
  );
  return small.size >= 0.72 * text.size ? small : undefined;
}

function overhangOf({ series, zero = 0 }: Chart, { figures }: Wording, lying: boolean, small?: Lettering): Overhang {
  const room = (isLow: boolean): number => {
    const own = series.flatMap(({ to }, i) => figures[i].filter((figure, at) => figure && to[at] < zero === isLow));
    return small && own.length ? (lying ? small.widest(own) : small.size) + 0.4 * small.size : 0;
  };
  return { low: room(true), high: room(false) };
}

/** A chart without its title, in an area of that size. */
export function drawChart(
  chart: Chart,
  words: Wording,
  width: number,
  height: number,
  text: Lettering,
  lying: boolean,
): DrawnChart {
  const legend = legendOf(chart, words.series, width, text);
  const area = { x: 0, y: legend.height, width, height: Math.max(height - legend.height, 4 * text.size) };
  const length = lying ? area.height - 1.7 * text.size : width - text.widest(words.ticks) - text.size;
  const small = figureLettering(chart, words, length, lying, text);
  const { plot, marks } = (lying ? lyingAxes : uprightAxes)(
    chart,
    words,
    area,
    text,
    overhangOf(chart, words, lying, small),
  );
  const place: Place = (along, value) =>
    lying
      ? [plot.x + value * plot.width, plot.y + along * plot.height]
      : [plot.x + along * plot.width, plot.y + (1 - value) * plot.height];
  const spots = spotsOf(chart, place);
  const { zero } = chart;
  const figure = ({ series, category, ...bar }: Spot): Mark[] => {
    if (!small) return [];
    const [printed, gap] = [words.figures[series][category], 0.35 * small.size];
    const isLow = chart.series[series].to[category] < (zero ?? 0);
    if (lying)
      return [
        small.at(
          printed,
          isLow ? bar.x - gap : bar.x + bar.width + gap,
          bar.y + bar.height / 2,
          isLow ? 'end' : 'start',
        ),
      ];
    return [small.at(printed, bar.x + bar.width / 2, isLow ? bar.y + bar.height + 2 * gap : bar.y - 2 * gap, 'middle')];
  };
  const base = zero === undefined ? [] : [line([place(0, zero), place(1, zero)], FAINT, 0.7)];
  const data =
    chart.type === 'line'
      ? [...base, ...lineMarks(chart, spots, plot, text.size)]
      : [
          ...spots.flatMap((bar) =>
            bar.width && bar.height ? box(bar.series, bar.x, bar.y, bar.width, bar.height) : [],
          ),
          ...base,
        ];
  return { marks: [...legend.marks, ...marks, ...data, ...spots.flatMap(figure)], spots };
}
