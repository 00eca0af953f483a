import { type Chart, CHART_LIMITS, counted, fault, type Result } from '../../core/index.ts';
import { type Cell, fixedContent } from '../cells/cell.ts';
import { displayWidth } from '../cells/wrap.ts';
import { lookNamed } from '../looks/look.ts';
import { type Element, item, type Line, tallest } from '../pages/layout.ts';
import { type TextStyle } from '../pages/page.ts';
import { COLUMN, ROW } from '../pages/paper.ts';
import { type Picture } from '../pages/picture.ts';
import { drawChart, isLying } from './draw-chart.ts';
import { Lettering } from './lettering.ts';
import { PAPER } from './palette.ts';
import { textBars } from './text-bars.ts';
import { hasFigures, wordingOf } from './wording.ts';

const USUAL_ROWS = 20;
/** Of the page's type. */
const TYPE_SIZE = 0.94;

/** The rows in which a chart looks its best. */
export function rowsFor({ places, series, type }: Chart, lying: boolean): number {
  const bars = type === 'bar' ? series.length : 1;
  const each = bars > 1 ? 0.85 * bars + 0.4 : places.length > 20 ? 1.1 : 1.5;
  return lying ? Math.ceil(places.length * each) + (series.length > 1 ? 4 : 2) : USUAL_ROWS;
}

function cellOf(lines: readonly string[], rows: number): Cell {
  return {
    mostLines: rows,
    lines: () => rows,
    write(_, line, out) {
      out.text(lines.at(line) ?? '');
      return displayWidth(lines.at(line) ?? '');
    },
  };
}

/** A result's chart on a grid of that width, in at most that many rows. `characters` collects those beyond ASCII. */
export function chartElement(result: Result, width: number, rows: number, characters: Set<string>): Element {
  const { chart, design } = result;
  if (!chart || !hasFigures(chart)) return [];
  const [words, { family, bars }] = [wordingOf(chart, result), lookNamed(design?.spec.look)];
  const text = (content: string, style: TextStyle): Line[] =>
    content ? [{ items: [item(0, width, style, fixedContent(content).fit(width, characters))] }] : [];
  const head = [...text(words.title, 'subsection'), ...text(chart.notes.join(' '), 'note')];
  const room = rows - tallest(head);
  const least = chart.lines ?? CHART_LIMITS.leastLines;
  if (room < least) {
    const way = chart.lines && room >= CHART_LIMITS.leastLines ? 'Give it fewer lines' : 'Make the page longer';
    const message = `The chart needs ${least} lines, but a page has only ${counted(Math.max(0, room), 'line')} left for it. ${way}.`;
    throw fault('page-size', message, { path: [...result.path, 'chart', ...(chart.lines ? ['lines'] : [])] });
  }

  // The grid alone decides, so that every format has the same rows.
  const lying = isLying(chart, words, width * COLUMN, new Lettering(TYPE_SIZE, family));
  const gap = Number(head.length > 0 && room > least);
  const lines = textBars(chart, words, width, chart.lines ?? room - gap);
  const drawn = chart.lines ?? Math.min(room - gap, Math.max(least, rowsFor(chart, lying)));
  const height = Math.max(drawn, lines.length);
  const picture: Picture = {
    kind: 'vector',
    rows: height,
    description: words.description,
    marks(across, down, fontSize) {
      // A long list of figures must not stretch the drawing out of shape.
      const own = lying
        ? down
        : Math.min(down, Math.max((down * drawn) / height, 0.6 * across, USUAL_ROWS * ROW * fontSize));
      const { marks } = drawChart(chart, words, across, own, new Lettering(TYPE_SIZE * fontSize, family), lying);
      // The paper's own bars would pass for a grid.
      const edge = fontSize / 2;
      const ground = { x: -edge, y: -edge, width: across + 2 * edge, height: own + edge, fill: PAPER };
      return bars ? [{ mark: 'rect', ...ground }, ...marks] : marks;
    },
  };
  const all = [...words.categories, ...words.series, ...words.figures.flat(), ...words.ticks, '…'].join('');
  for (const character of all.match(/[^ -~]/gu) ?? []) characters.add(character);
  return [
    ...head,
    ...(gap ? [{ items: [] }] : []),
    { items: [{ ...item(0, width, 'alternative', cellOf(lines, height)), picture }] },
  ];
}
