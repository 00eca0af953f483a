import { randomUUID } from 'node:crypto';
import { counted, jobTerms, quoted } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { checkedDestination } from '../job-templates/destination-keys.ts';
import { showTemplate } from '../job-templates/templates.ts';
import { termsOf } from '../jobs/terms.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { privateLibrary } from '../rights/rights.ts';
import { scheduleNamed, type ScheduleRow } from '../rights/schedule-rights.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { type Store, timestamp } from '../store/store.ts';
import { profileFor } from '../users/profiles.ts';
import { giveUpDue } from './give-up.ts';
import { needInterval, orderAt, ownerOf } from './order.ts';
import { runsOf } from './runs.ts';
import { columnsOf, definitionOf, nextAt, subjectOf } from './schedule-rows.ts';
import { type Definition, type NewSchedule, type Schedule, type ScheduleChange, USUAL } from './shapes.ts';
import { targetOf } from './target.ts';
import { Timetable } from './timetable.ts';

export interface ScheduleFilter {
  /** For an administrator: another user's, or everybody's. */
  readonly user?: string;
  readonly all?: boolean;
  readonly library?: string;
  readonly notebook?: string;
}

/** Changing only these needs no check, so that a schedule that cannot run can still be paused. */
const HARMLESS: readonly string[] = ['name', 'description', 'paused'] satisfies (keyof Definition)[];

async function shown(store: Store, row: ScheduleRow): Promise<Schedule> {
  const { name, library, notebook, ...definition } = definitionOf(row);
  return {
    id: row.id,
    user: row.owner,
    name,
    library,
    notebook,
    ...definition,
    when: new Timetable(definition).description,
    nextAt: row.next_at,
    pausedWhy: row.paused_why ?? undefined,
    createdAt: row.created_at,
    changedAt: row.changed_at,
    lastRun: (await runsOf(store, row, 1)).at(0),
  };
}

export async function showSchedule(caller: Caller, schedule: string): Promise<Schedule> {
  return shown(caller.store, await scheduleNamed(caller, schedule));
}

export async function listSchedules(
  { store, actor, rights }: Caller,
  filter: ScheduleFilter = {},
): Promise<Schedule[]> {
  const { all, user = all ? undefined : actor.name, notebook } = filter;
  const library = filter.library === '~' ? privateLibrary(actor.name) : filter.library;
  if (user === undefined || keyOf(user) !== keyOf(actor.name)) rights.needAdministrator();
  let query = store.db.selectFrom('schedules').innerJoin('users', 'users.name', 'owner').selectAll('schedules');
  if (user !== undefined) query = query.where('users.key', '=', keyOf(user));
  if (library !== undefined) query = query.where('library_key', '=', keyOf(library));
  if (notebook !== undefined) query = query.where('notebook_key', '=', keyOf(notebook));
  const schedules: Schedule[] = [];
  for (const row of await query.orderBy('users.key').orderBy('schedules.key').execute())
    schedules.push(await shown(store, row));
  return schedules;
}

/** A null takes a key away, or back to its default. */
function changed(old: Partial<Definition>, change: ScheduleChange): Definition {
  const given = Object.entries<unknown>(change).filter(([, value]) => value !== undefined);
  const kept = Object.entries({ ...old, ...Object.fromEntries(given) }).filter(
    ([, value]) => (value as unknown) !== null,
  );
  const definition = { ...USUAL, ...Object.fromEntries(kept) } as Definition;
  return { ...definition, name: checkedName('schedule', definition.name) };
}

/** The row with every name as the store spells it. It refuses a schedule whose next run would be refused. */
async function checked(store: Store, row: ScheduleRow, now: number): Promise<ScheduleRow> {
  const [typed, owner] = [definitionOf(row), await ownerOf(store, row.owner)];
  const timetable = new Timetable(typed);
  const next = timetable.after(now);
  if (next === undefined)
    throw refused('malformed', 'bad-cron', `${quoted(typed.cron)} has no time that is yet to come.`);
  await needInterval(owner, timetable, now);
  const target = await targetOf(owner, typed);
  const columns = columnsOf({
    ...typed,
    library: target.library,
    notebook: target.name,
    transaction: typed.transaction === undefined ? undefined : target.transaction.name,
    template: typed.template === undefined ? undefined : (await showTemplate(owner, typed.template)).name,
    destination: await checkedDestination(owner, typed.destination),
  });
  const pinnedAt = typed.version === undefined ? target.savedAt : (row.pinned_at ?? target.savedAt);
  const result = { ...row, ...columns, pinned_at: pinnedAt };
  await termsOf(owner, await orderAt(owner, result, next));
  return result;
}

async function needFreeName({ db }: Store, { id, owner, key }: ScheduleRow): Promise<void> {
  const others = db.selectFrom('schedules').select('name').where('owner', '=', owner).where('id', '!=', id);
  const other = await others.where('key', '=', key).executeTakeFirst();
  if (other) throw refused('conflict', 'name-taken', `${owner} has a schedule ${other.name} already.`);
}

async function needRoom(caller: Caller): Promise<void> {
  const [{ store, actor }, { schedules: most }] = [caller, jobTerms(await profileFor(caller))];
  const { length } = await store.db.selectFrom('schedules').select('id').where('owner', '=', actor.name).execute();
  if (most === null || length < most) return;
  throw refused('forbidden', 'too-many-schedules', `The profile of ${actor.name} allows ${counted(most, 'schedule')}.`);
}

/** For the audit trail, without the inputs' values and the texts of a message. */
function detailOf(row: ScheduleRow): object {
  const { library, notebook, version, cron, timeZone, template, destination, apply, paused } = definitionOf(row);
  const sending = { destination: destination?.name, to: destination?.to };
  return { id: row.id, library, notebook, version, cron, timeZone, template, ...sending, apply, paused };
}

export function addSchedule(caller: Caller, given: NewSchedule, now = Date.now()): Promise<Schedule> {
  const { store, actor } = caller;
  return store.write(async () => {
    const definition = changed({}, given);
    const fresh = {
      ...columnsOf(definition),
      id: randomUUID(),
      owner: actor.name,
      pinned_at: null,
      paused_why: null,
      refusals: 0,
      next_at: definition.paused ? null : nextAt(new Timetable(definition).after(now)),
      created_at: timestamp(now),
      changed_at: timestamp(now),
    };
    await needFreeName(store, fresh);
    await needRoom(caller);
    const row = await checked(store, fresh, now);
    await store.db.insertInto('schedules').values(row).execute();
    await audit(caller, 'schedule.add', subjectOf(row), detailOf(row));
    return shown(store, row);
  });
}

/** New times, or the end of a pause, hold from now on. */
export function changeSchedule(
  caller: Caller,
  schedule: string,
  change: ScheduleChange,
  now = Date.now(),
): Promise<Schedule> {
  const { store } = caller;
  return store.write(async () => {
    const old = await scheduleNamed(caller, schedule);
    const before = definitionOf(old);
    const after = changed(before, change);
    const keys = Object.entries<unknown>(change).flatMap(([key, value]) => (value === undefined ? [] : key));
    let row = { ...old, ...columnsOf(after), changed_at: timestamp(now) };
    if (keys.some((key) => ['library', 'notebook', 'version'].includes(key))) row.pinned_at = null;
    await needFreeName(store, row);
    if ((before.paused && !after.paused) || keys.some((key) => !HARMLESS.includes(key)))
      row = { ...(await checked(store, row, now)), refusals: 0 };
    if (!after.paused) row.paused_why = null;
    if ((['cron', 'timeZone', 'paused'] as const).some((key) => before[key] !== after[key])) {
      await giveUpDue(store, old, now, `since the schedule was ${after.paused ? 'paused' : 'given other times'}`);
      row.next_at = after.paused ? null : nextAt(new Timetable(after).after(now));
    }
    await store.db.updateTable('schedules').set(row).where('id', '=', row.id).execute();
    await audit(caller, 'schedule.change', subjectOf(old), { ...detailOf(row), changed: keys });
    return shown(store, row);
  });
}

/** Its past runs go with it. Its jobs stay, and go on. */
export function deleteSchedule(caller: Caller, schedule: string): Promise<{ name: string }> {
  const { store } = caller;
  return store.write(async () => {
    const row = await scheduleNamed(caller, schedule);
    await store.db.deleteFrom('schedules').where('id', '=', row.id).execute();
    await audit(caller, 'schedule.delete', subjectOf(row), detailOf(row));
    return { name: row.name };
  });
}
