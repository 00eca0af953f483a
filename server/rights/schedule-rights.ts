import { type Selectable } from 'kysely';
import { advice, nearest } from '../../core/index.ts';
import { keyOf } from '../store/names.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Caller } from './caller.ts';
import { refused } from './refused.ts';
import { type Rule } from './rules.ts';

export type ScheduleRow = Selectable<Tables['schedules']>;

export const SEE_SCHEDULES: Rule = {
  name: 'scope run or read, outside libraries',
  check(rights) {
    rights.needScope('run', 'read');
    rights.needAllLibraries();
  },
};

/** A schedule runs with all of its owner's rights, so no token that is held to less may set one going. */
export const CHANGE_SCHEDULES: Rule = {
  name: 'scopes run and write, outside libraries',
  check(rights) {
    rights.needScope('run');
    rights.needScope('write');
    rights.needAllLibraries();
  },
};

/** By its id, as OWNER/NAME, or by the name of one's own. It is its owner's and the administrators' to see and to manage. */
export async function scheduleNamed({ store, actor, rights }: Caller, given: string): Promise<ScheduleRow> {
  const [name, owner = actor.name] = given.split(/\/(.*)/s, 2).reverse();
  const all = store.db.selectFrom('schedules').selectAll();
  const user = store.db.selectFrom('users').select('name').where('key', '=', keyOf(owner));
  const row =
    (await all.where('id', '=', given).executeTakeFirst()) ??
    (await all.where('owner', '=', user).where('key', '=', keyOf(name)).executeTakeFirst());
  if (row && (row.owner === actor.name || (actor.administrator && rights.hasScope('admin')))) return row;
  const names = (await all.where('owner', '=', actor.name).execute()).map((each) => each.name);
  throw refused('unknown', 'unknown-schedule', `There is no schedule ${given}.${advice(nearest(name, names), [])}`);
}
