import { type CheckReport } from '../planning/report-type.ts';

export const checkTabular: CheckReport = ({ checker, path }) =>
  checker.error('not-available', 'This release does not have this report type yet.', { path: [...path, 'type'] });
