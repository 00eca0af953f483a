import { type Report, type ReportContext } from '../planning/report-type.ts';

export const checkChart: (context: ReportContext, report: NonNullable<Report>) => Report = (_, report) => report;
