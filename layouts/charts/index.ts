export { chartView, type ChartView } from './chart-view.ts';
export type { Spot } from './draw-chart.ts';
export { chartMarkup } from './chart-markup.ts';
