import { counted } from '../../core/index.ts';
import { type DraftTransaction } from '../document/draft.ts';
import type { ReportSummary } from '../engine/outcomes.ts';
import { type PlacedChange } from '../session/changes.ts';
import { type Session } from '../session/session.ts';

/** The report of the notebook as it is now: a stale one would pass for right. */
export async function currentReport({ runner }: Session, { index }: DraftTransaction): Promise<ReportSummary> {
  await runner.settled();
  const report = runner.outcomes[index]?.report;
  if (!report) throw new Error('The transaction has an error. Mend it first.');
  if (report.dummy) throw new Error('This is a test on dummy data. End the test first.');
  return report;
}

/** A report must not go out without changes that its author believes to be in it. */
export function appliedChanges({ changes }: Session, { name }: DraftTransaction): PlacedChange[] {
  const all = changes.placed(name);
  const aside = all.filter(({ problem }) => problem).length;
  if (aside)
    throw new Error(`The report lacks ${counted(aside, 'data change')} that you made. Review or discard first.`);
  return all;
}

export async function outgoingReport(session: Session, transaction: DraftTransaction): Promise<ReportSummary> {
  const report = await currentReport(session, transaction);
  appliedChanges(session, transaction);
  return report;
}
