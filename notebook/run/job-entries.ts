import { whyForbidden } from '../../core/index.ts';
import { attempt } from '../controls/local-files.ts';
import { type MenuItem } from '../controls/menu.ts';
import { toast } from '../controls/toast.ts';
import { startSchedule } from '../jobs/start-schedule.ts';
import { me } from '../team/me.ts';
import { type Order } from './order.ts';

async function runAsJob(order: Order, title: string): Promise<void> {
  const [{ outline, transaction, files }, query] = [order, order.query()];
  const lacking = outline.needs.find((name) => !files.has(name));
  if (lacking !== undefined) throw new Error(`Choose the file ${lacking} first.`);
  query.set('library', outline.library);
  query.set('notebook', outline.name);
  const about = `The server runs version ${outline.shown}, with the inputs${files.size ? ' and files' : ''} as they are here.`;
  await (
    await import('../jobs/job-dialog.ts')
  ).jobDialog({ title, about, query, body: order.body(), sends: transaction?.sends, writes: transaction?.writes });
}

/** A schedule that dropped the condition would send more records than were meant. */
function schedule(order: Order): void {
  if (order.narrow.trim()) return toast('A schedule cannot narrow the report. Clear “Only records where” first.');
  startSchedule(order.outline, order.link());
}

export function jobEntries(order: Order, title: string): MenuItem[] {
  const { transaction, outline } = order;
  if (!transaction || whyForbidden(me()?.profile, 'batch')) return [];
  const run = { label: 'Run as a job…', act: () => attempt('start a job', () => runAsJob(order, title)) };
  return [
    ...(transaction.maintenance ? [] : [run]),
    { label: 'Schedule…', disabled: outline.needs.length > 0, act: () => schedule(order) },
  ];
}
