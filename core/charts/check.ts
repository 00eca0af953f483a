import { type Report, type ReportContext } from '../planning/report-type.ts';

/** Gives the report's result its `chart`. The code for that, with its scales, loads only for a report that has one. */
export async function checkChart(context: ReportContext, report: NonNullable<Report>): Promise<Report> {
  const { chart } = context.spec;
  return chart ? (await import('./plan-chart.ts')).planChart(context, chart, report) : report;
}
