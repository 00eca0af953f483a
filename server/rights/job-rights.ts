import { type Selectable } from 'kysely';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Actor } from './actor.ts';
import { refused } from './refused.ts';

/** A job is its owner's and the administrators' to see and to manage. A token needs the scope run for its own user's. */
export class JobRights {
  private readonly store: Store;
  private readonly actor: Actor;

  constructor(store: Store, actor: Actor) {
    this.store = store;
    this.actor = actor;
  }

  private has(scope: 'run' | 'admin'): boolean {
    return this.actor.scopes?.includes(scope) ?? true;
  }

  /** The keys of the only libraries whose jobs the user reaches, if their token is for certain ones. */
  get libraries(): readonly string[] | undefined {
    return this.actor.libraries?.map(keyOf);
  }

  async job(id: string): Promise<Selectable<Tables['jobs']>> {
    const [{ name, administrator }, { libraries }] = [this.actor, this];
    const row = await this.store.db.selectFrom('jobs').selectAll().where('id', '=', id).executeTakeFirst();
    const isReached = row && (!libraries || libraries.some((each) => each === row.library));
    if (isReached && ((row.owner === name && this.has('run')) || (administrator && this.has('admin')))) return row;
    throw refused('unknown', 'unknown-job', `There is no job ${id}.`);
  }
}
