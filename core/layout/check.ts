import { type Catalog } from '../columns/catalog.ts';
import { type Report, type ReportContext } from '../planning/report-type.ts';

/** Adds what the layout needs to the report, and gives its result a `design`. */
export function checkLayout({ spec }: ReportContext, report: NonNullable<Report>, catalog: Catalog): Promise<Report> {
  const layout = { ...catalog.site?.layout, ...spec.layout };
  return Promise.resolve({
    ...report,
    finish: (result, ...rest) => ({ ...(report.finish?.(result, ...rest) ?? result), design: { spec: layout } }),
  });
}
