import { actorNamed } from '../rights/actor.ts';
import { type Caller, callerOf } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type JobRow, termsIn } from './job-rows.ts';
import { needReach } from './terms.ts';

/** A job's owner as they are now, within the limits of the token that it came with. A login may have ended. */
export async function ownerOf(store: Store, row: JobRow): Promise<Caller> {
  const terms = termsIn(row);
  const { entry, address } = terms;
  if (entry.via === 'token' && entry.id !== undefined) {
    const token = await store.db
      .selectFrom('tokens')
      .select('expires_at')
      .where('id', '=', entry.id)
      .executeTakeFirst();
    if (!token || (token.expires_at !== null && token.expires_at <= timestamp())) {
      const state = token ? 'has expired' : 'has been revoked';
      throw refused('forbidden', 'bad-token', `The token with which the job was submitted ${state}.`);
    }
  }
  const actor = await actorNamed(store, row.owner, { ...entry, mode: 'batch' });
  if (!actor) throw refused('forbidden', 'disabled-user', `The job's owner, ${row.owner}, is disabled.`);
  const owner = callerOf(store, actor, address);
  needReach(owner, terms);
  return owner;
}
