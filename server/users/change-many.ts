import { setImmediate } from 'node:timers/promises';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { changeOne } from './change-user.ts';
import { listUsers, showUser } from './read-users.ts';
import { writeOrRehearse } from './rehearsal.ts';
import { type ManyChange, type Outcome, type Outcomes, type User } from './shapes.ts';

async function chosen(caller: Caller, { users, filter = {} }: ManyChange): Promise<User[]> {
  if (!users && !Object.values<string | undefined>(filter).some(Boolean))
    throw refused('malformed', 'no-users', 'Name the users, or give a filter. The pattern * means all of them.');
  const named = new Set<string>();
  for (const name of users ?? []) named.add((await showUser(caller, name)).name);
  const found = (await listUsers(caller, filter)).filter(({ name }) => !users || named.has(name));
  if (!found.length) throw refused('unknown', 'no-users', 'No user matches, so nothing has been changed.');
  return found;
}

/** Changes all of the chosen users, or none. */
export function changeMany(caller: Caller, asked: ManyChange): Promise<Outcomes> {
  const { change, dryRun = false } = asked;
  caller.rights.needAdministrator();
  return writeOrRehearse(caller.store, dryRun, async () => {
    // The model may be among the chosen, and so change on the way.
    const { profileOf: model, ...rest } = change;
    const profile = rest.profile ?? (model === undefined ? undefined : (await showUser(caller, model)).profile);
    const users: Outcome[] = [];
    for (const user of await chosen(caller, asked))
      users.push(await setImmediate(await changeOne(caller, user, { ...rest, profile })));
    return { dryRun, users };
  });
}
