import { type ScheduleRow } from '../rights/schedule-rights.ts';
import { type Store } from '../store/store.ts';
import { missedBetween } from './due.ts';
import { missing, recordRun } from './runs.ts';
import { definitionOf, nextAt } from './schedule-rows.ts';
import { Timetable } from './timetable.ts';

/** Records the times that are due and will now never run. */
export async function giveUpDue(store: Store, row: ScheduleRow, now: number, why: string): Promise<void> {
  if (row.next_at === null) return;
  const timetable = new Timetable(definitionOf(row));
  const missed = missedBetween(timetable, Date.parse(row.next_at), now);
  if (missed) await recordRun(store, row.id, now, missing(timetable, missed, why));
}

/** The times since a backup was made have most likely run, and been sent. Call it in the write that restores. */
export async function goOnAfterRestore(store: Store, now = Date.now()): Promise<void> {
  const due = store.db.selectFrom('schedules').selectAll().where('next_at', '<=', nextAt(now));
  for (const row of await due.execute()) {
    await giveUpDue(store, row, now, 'since the store was restored from an earlier backup');
    const next = nextAt(new Timetable(definitionOf(row)).after(now));
    await store.db.updateTable('schedules').set({ next_at: next }).where('id', '=', row.id).execute();
  }
}
