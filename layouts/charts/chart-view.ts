import { type ChartChoices, type ChartType, type Result } from '../../core/index.ts';
import { ROW } from '../pages/paper.ts';
import { rowsFor } from './chart-element.ts';
import { drawChart, type DrawnChart, isLying } from './draw-chart.ts';
import { Lettering } from './lettering.ts';
import { hasFigures, type Wording, wordingOf } from './wording.ts';

/** A chart by itself as plain data, for a screen to show and to explore. */
export interface ChartView {
  readonly type: ChartType;
  readonly choices: ChartChoices;
  /** Missing if it has no figure. */
  readonly drawn?: DrawnChart &
    Wording & { readonly width: number; readonly height: number; readonly notes: readonly string[] };
}

const [WIDTH, TYPE_SIZE, MOST_ROWS] = [520, 11.5, 48];

export function chartView(result: Result): ChartView | undefined {
  const { chart } = result;
  if (!chart) return undefined;
  const { type, choices, notes } = chart;
  if (!hasFigures(chart)) return { type, choices };
  const [words, text] = [wordingOf(chart, result), new Lettering(TYPE_SIZE, 'sans')];
  const lying = isLying(chart, words, WIDTH, text);
  const height = Math.min(MOST_ROWS, lying ? rowsFor(chart, lying) : 17) * ROW * TYPE_SIZE;
  return {
    type,
    choices,
    drawn: { ...words, ...drawChart(chart, words, WIDTH, height, text, lying), width: WIDTH, height, notes },
  };
}
