import { audit } from '../audit/audit.ts';
import { type Hooks } from '../hooks/hooks.ts';
import { type Actor, actorNamed } from '../rights/actor.ts';
import { callerOf } from '../rights/caller.ts';
import { Refused, refused } from '../rights/refused.ts';
import { type LoginMethod } from '../store/tables/sign-in.ts';
import { addLogin, type NewLogin } from './logins.ts';
import { digestOf } from './secrets.ts';
import { type Visit } from './visit.ts';

export interface Arrival extends Visit {
  readonly hooks: Hooks;
  /** The secret of the login that the browser has had so far. */
  readonly replaces?: string;
}

/** `user` is only ever the name of a real one, since people type passwords into the wrong box. */
export function auditFailure(
  { store, address }: Visit,
  user: string | undefined,
  method: LoginMethod,
  reason: string,
): Promise<void> {
  return store.write(() =>
    audit({ store, address, actor: { via: 'login' } }, 'login.fail', user ?? '', { method, reason }),
  );
}

/** Every login starts here, once its user has proved who they are. `confirm` runs in the same write, and may throw. */
export async function admit(
  arrival: Arrival,
  name: string,
  method: LoginMethod,
  confirm?: () => Promise<void>,
): Promise<NewLogin> {
  const { store, hooks, address, replaces } = arrival;
  const find = async (): Promise<Actor> => {
    const actor = await actorNamed(store, name, { via: 'login', mode: 'online' });
    if (actor) return actor;
    throw refused('forbidden', 'disabled-user', 'Your account is disabled. An administrator can enable it.');
  };
  try {
    const { name: user, administrator, groups } = await find();
    await hooks.login({ user, administrator, groups, method, address });
    return await store.write(async () => {
      // The hook took its time.
      const actor = await find();
      await confirm?.();
      if (replaces) await store.db.deleteFrom('logins').where('digest', '=', digestOf(replaces)).execute();
      await audit(callerOf(store, actor, address), 'login.start', user, { method });
      return addLogin(arrival, user, method);
    });
  } catch (thrown) {
    if (thrown instanceof Refused) await auditFailure(arrival, name, method, thrown.diagnostics[0].code);
    throw thrown;
  }
}
