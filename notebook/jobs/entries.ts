// The ways to jobs from an open notebook and from the libraries. Their dialogs load when they are used.
import { attempt } from '../controls/local-files.ts';
import { type MenuItem } from '../controls/menu.ts';
import { hasServer } from '../controls/page-server.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { publish } from '../libraries/publish-dialog.ts';
import { kindOf } from '../maintenance/definition.ts';
import { whyNot } from '../profiles/allowed.ts';
import { inputValues } from '../session/chain.ts';
import { type Session } from '../session/session.ts';
import { startSchedule } from './start-schedule.ts';

function schedule(session: Session, transaction: DraftTransaction): void {
  const { link, title, content } = session;
  if (!link)
    return toast('A schedule runs a notebook of a library. Publish this one first.', {
      label: 'Publish…',
      act: () => publish(title, content),
    });
  if (!link.entry?.version) return toast('A schedule runs a saved version. Save this notebook first.');
  if (link.isChanged || link.entry.draft)
    toast(`A schedule runs the saved version, ${link.entry.version}, which lacks the latest changes.`);
  const inputs = Object.entries(inputValues(session, transaction)).map(([name, value]) => [`input.${name}`, value]);
  startSchedule(link.origin, new URLSearchParams([['transaction', transaction.name], ...inputs]));
}

export function jobEntries(session: Session, transaction: DraftTransaction): MenuItem[] {
  if (!hasServer() || whyNot(session, transaction, 'batch')) return [];
  const run = (): Promise<void> =>
    attempt('start a job', async () => (await import('./notebook-job.ts')).runAsJob(session, transaction));
  return [
    ...(kindOf(transaction) ? [] : [{ label: 'Run as a job…', disabled: session.testing.has(transaction), act: run }]),
    { label: 'Schedule…', act: () => schedule(session, transaction) },
  ];
}
