import { advice, nearest } from '../../core/index.ts';
import { EVERYONE } from '../rights/actor.ts';
import { refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';

/** As the store spells it. */
export async function groupName({ db }: Store, name: string): Promise<string> {
  const found = await db.selectFrom('groups').select('name').where('key', '=', keyOf(name)).executeTakeFirst();
  if (found) return found.name;
  const names = (await db.selectFrom('groups').select('name').execute()).map((each) => each.name);
  throw refused('unknown', 'unknown-group', `There is no group ${name}.${advice(nearest(name, names), [])}`);
}

/** Both names are as the store spells them. */
export async function setMember({ db }: Store, group: string, user: string, isMember: boolean): Promise<void> {
  if (group === EVERYONE) {
    if (isMember) return;
    throw refused('conflict', 'built-in', `Every user is in the group ${EVERYONE}.`);
  }
  await db.deleteFrom('members').where('group_name', '=', group).where('user_name', '=', user).execute();
  if (isMember) await db.insertInto('members').values({ group_name: group, user_name: user }).execute();
}
