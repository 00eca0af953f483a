export {
  type Chart,
  CHART_LIMITS,
  type ChartChoices,
  type ChartKeys,
  type ChartSeries,
  type ChartType,
} from './chart.ts';
