import { type Context } from 'hono';
import { type Services } from '../http/services.ts';
import { type Actor, localActor } from '../rights/actor.ts';

/** Who makes a request; undefined for a stranger. */
export function identify(_context: Context, { settings }: Services): Promise<Actor | undefined> {
  return Promise.resolve(settings.team ? undefined : localActor('local'));
}
