// A chart for plain text: its figures, each with a bar of characters.
import { type Chart, grouped } from '../../core/index.ts';
import { displayWidth, truncated } from '../cells/wrap.ts';
import { shortened } from './shorten.ts';
import { type Wording } from './wording.ts';

/** One for each series. */
const INKS = '#=*+o:';
const [GAP, LEAST_BAR, MOST_BAR] = [2, 4, 60];
/** With more lines than this, the series go side by side if they can. */
const MOST_STACKED = 26;

interface Column {
  readonly texts: readonly string[];
  readonly width: number;
  readonly right?: boolean;
}

function columnOf(texts: readonly string[], most = Infinity, right = false): Column {
  return { texts, right, width: Math.min(most, Math.max(0, ...texts.map(displayWidth))) };
}

function spanOf(columns: readonly Column[]): number {
  return columns.reduce((sum, { width }) => sum + width + GAP, 0);
}

function linesOf(columns: readonly Column[]): string[] {
  const padded = ({ texts, width, right }: Column, row: number): string => {
    const text = shortened(texts[row], width);
    const blanks = ' '.repeat(Math.max(0, width - displayWidth(text)));
    return right ? blanks + text : text + blanks;
  };
  return columns[0].texts.map((_, row) =>
    columns
      .map((column) => padded(column, row))
      .join(' '.repeat(GAP))
      .trimEnd(),
  );
}

/** The bars of some series in a category, on either side of a `|` for zero. A figure that is not zero always shows. */
function bar({ series, zero, type }: Chart, some: readonly number[], category: number, width: number): string {
  const cells = new Array<string>(width).fill(' ');
  const at = (place: number): number => Math.round(place * (width - 1));
  const origin = at(zero ?? 0);
  for (const own of some) {
    const [from, to] = [type === 'stacked' ? series[own].from[category] : (zero ?? 0), series[own].to[category]];
    if (Number.isNaN(to) || (to === from && zero !== undefined)) continue;
    // A line's axis may not start at zero, and then the length of a bar would mislead.
    if (zero === undefined) cells[at(to)] = INKS[own];
    else if (to > from) cells.fill(INKS[own], at(from) + 1, Math.max(at(to), origin + 1) + 1);
    else cells.fill(INKS[own], Math.max(0, Math.min(at(to), origin - 1)), at(from));
  }
  if (zero !== undefined) cells[origin] = '|';
  return cells.join('').trimEnd();
}

function barColumn(width: number, texts: (width: number) => string[]): Column[] {
  const own = Math.min(width, MOST_BAR);
  return own < LEAST_BAR ? [] : [{ texts: texts(own), width: own }];
}

/** A line for each figure, in a block for each category. */
function oneBelowAnother(chart: Chart, words: Wording, width: number): string[][] {
  const count = words.series.length;
  const each = (text: (series: number, category: number) => string): string[] =>
    words.categories.flatMap((_, category) => words.series.map((_name, series) => text(series, category)));
  const figures = columnOf(
    each((series, category) => words.figures[series][category]),
    Infinity,
    true,
  );
  const named = count > 1 || chart.seriesKeys !== undefined;
  const most = Math.max(3, Math.floor((width - figures.width - 2 * GAP) * (named ? 0.3 : 0.5)));
  const columns = [
    columnOf(
      each((series, category) => (series ? '' : words.categories[category])),
      most,
    ),
    ...(named
      ? [
          columnOf(
            each((series) => words.series[series]),
            most,
          ),
        ]
      : []),
    figures,
  ];
  const bars = barColumn(width - spanOf(columns), (own) =>
    each((series, category) => bar(chart, [series], category, own)),
  );
  const lines = linesOf([...columns, ...bars]);
  return words.categories.map((_, category) => lines.slice(category * count, (category + 1) * count));
}

/** A line of headings, then one for each category. Undefined if the figures do not fit on a line. */
function sideBySide(chart: Chart, words: Wording, width: number): string[] | undefined {
  const all = words.series.map((_, series) => series);
  const isStacked = chart.type === 'stacked';
  const labels = columnOf([words.heading, ...words.categories], Math.floor(width / 4));
  const figures = words.figures.map((own, series) => {
    const heading = isStacked ? `${INKS[series]} ${words.series[series]}` : words.series[series];
    return columnOf([heading, ...own], Math.max(10, ...own.map(displayWidth)), true);
  });
  const left = width - spanOf([labels, ...figures]);
  if (left < -GAP) return undefined;
  const bars = (some: readonly number[], room: number): Column[] =>
    barColumn(room, (own) => ['', ...words.categories.map((_, category) => bar(chart, some, category, own))]);
  const each = Math.floor((left + GAP) / all.length) - GAP;
  return linesOf([
    labels,
    ...(isStacked
      ? [...figures, ...bars(all, left)]
      : figures.flatMap((own, series) => [own, ...bars([series], each)])),
  ]);
}

/** As many blocks as have room, with a word on the rest: every nth of a sequence, or else the first ones. */
function within(blocks: readonly string[][], rows: number, isSequence: boolean): string[] {
  const room = Math.floor((rows - 1) / blocks[0].length);
  if (blocks.length * blocks[0].length <= rows) return blocks.flat();
  if (!isSequence || !room)
    return [...blocks.slice(0, room).flat(), `(${grouped(blocks.length - room)} more not shown)`];
  const every = Math.ceil(blocks.length / room);
  return [...blocks.filter((_, i) => i % every === 0).flat(), `(1 in ${every} of ${grouped(blocks.length)} shown)`];
}

/** At most `rows` lines, none wider than `width`. */
export function textBars(chart: Chart, words: Wording, width: number, rows: number): string[] {
  const count = words.series.length * words.categories.length;
  const isLong = chart.type === 'stacked' || count > Math.min(rows, MOST_STACKED);
  const table = words.series.length > 1 && isLong ? sideBySide(chart, words, width) : undefined;
  const lines = table
    ? [
        table[0],
        ...within(
          table.slice(1).map((line) => [line]),
          rows - 1,
          chart.isSequence,
        ),
      ]
    : within(oneBelowAnother(chart, words, width), rows, chart.isSequence);
  return lines.map((line) => truncated(line, width));
}
