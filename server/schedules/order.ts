// The job that a schedule asks for at one of its times.
import { counted, FORBIDDEN, jobTerms, whyForbidden } from '../../core/index.ts';
import { type JobOrder } from '../jobs/terms.ts';
import { actorNamed } from '../rights/actor.ts';
import { type Caller, callerOf } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type ScheduleRow } from '../rights/schedule-rights.ts';
import { type Store } from '../store/store.ts';
import { profileFor } from '../users/profiles.ts';
import { timeValue } from './relative-date.ts';
import { definitionOf } from './schedule-rows.ts';
import { type Definition } from './shapes.ts';
import { inputValues, needEveryInput, type Target, targetOf } from './target.ts';
import { Timetable } from './timetable.ts';

/** As they are now. */
export async function ownerOf(store: Store, name: string): Promise<Caller> {
  const actor = await actorNamed(store, name, { via: 'schedule', mode: 'batch' });
  if (!actor) throw refused('conflict', 'disabled-user', `${name} is disabled, so their schedules cannot run.`);
  return callerOf(store, actor);
}

export async function needInterval(owner: Caller, timetable: Timetable, from: number): Promise<void> {
  const [{ interval }, gap] = [jobTerms(await profileFor(owner)), timetable.shortestGap(from)];
  if (gap >= interval) return;
  const message = `Its times are as little as ${counted(gap, 'second')} apart, and the profile of ${owner.actor.name} asks for at least ${counted(interval, 'second')}.`;
  throw refused('forbidden', 'too-often', message);
}

/** Whoever saves a notebook must not thereby send or change data with the rights of another user's schedule. */
async function refuseOthersVersion({ store, actor }: Caller, definition: Definition, target: Target): Promise<void> {
  const [{ destination, template, apply }, { library, name, version, savedBy, transaction }] = [definition, target];
  const isOnlyKept = ![destination, template, apply, transaction.sends, transaction.writes].some(Boolean);
  if (isOnlyKept || savedBy === undefined || savedBy === actor.name) return;
  if ((await actorNamed(store, savedBy, actor))?.administrator) return;
  const message = `${savedBy} has saved version ${version} of ${library}/${name}, which would send or change data with the rights of ${actor.name}. Look at it, then save the schedule, or pause and resume it.`;
  throw refused('conflict', 'other-author', message);
}

/** The inputs and the report's clock are those of `time` in the schedule's zone, whenever the job runs. */
export async function orderAt(owner: Caller, row: ScheduleRow, time: number): Promise<JobOrder> {
  const definition = definitionOf(row);
  const { transaction, format, template, destination, apply, skipEmpty } = definition;
  const [target, profile] = [await targetOf(owner, definition), await profileFor(owner)];
  const { library, name, version } = target;
  const isAccepted = row.pinned_at === target.savedAt;
  if (definition.version === undefined) {
    if (!isAccepted)
      await refuseOthersVersion(owner, { template: jobTerms(profile).template ?? undefined, ...definition }, target);
  } else if (row.pinned_at !== null && !isAccepted) {
    const message = `${library}/${name} is another notebook than the one whose version ${version} was pinned. Pin a version again.`;
    throw refused('conflict', 'other-notebook', message);
  }
  const why = whyForbidden(profile, 'batch') ?? (format && whyForbidden(profile, format));
  if (why) throw refused('forbidden', FORBIDDEN, why);
  const wall = new Timetable(definition).wall(time);
  const inputs = inputValues(definition.inputs, target.transaction, wall);
  needEveryInput(inputs, target.transaction);
  return {
    notebook: { library, name, version },
    choices: { format, transaction, inputs },
    clock: timeValue(wall),
    template,
    destination,
    apply,
    skipEmpty,
    schedule: row.id,
  };
}
