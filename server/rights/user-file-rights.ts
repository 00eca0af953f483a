import { type Selectable } from 'kysely';
import { advice, nearest } from '../../core/index.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Actor, EVERYONE } from './actor.ts';
import { type Refused, refused } from './refused.ts';
import type { FileRight } from './rights.ts';

export type UserFileRow = Selectable<Tables['user_files']>;

/** `own` is describing, clearing, deleting and sharing it. */
export type UserFileAct = FileRight | 'own';

export const FILE_RIGHTS: readonly FileRight[] = ['R', 'U', 'A', 'D'];

/** A user file that the user may read. */
export interface Reached {
  readonly row: UserFileRow;
  /** As this user names it. */
  readonly name: string;
  readonly acts: readonly UserFileAct[];
  /** Older entries of the log hold values that were gone before the user could read the file. */
  readonly logAfter: number;
}

type HeldGrant = Pick<Tables['user_file_grants'], 'file' | 'rights' | 'log_after'>;

const WORDS = { R: 'read', U: 'update records of', A: 'add records to', D: 'delete records of' };

/** The part of `Rights` that decides about user files. */
export class UserFileRights {
  private readonly store: Store;
  private readonly actor: Actor;

  constructor(store: Store, actor: Actor) {
    this.store = store;
    this.actor = actor;
  }

  /** NAME and ~/NAME are the user's own, and OWNER/NAME is anybody's. */
  address(typed: string): { owner: string; name: string; isMine: boolean } {
    const cut = typed.indexOf('/');
    const owner = cut < 0 || typed.startsWith('~/') ? this.actor.name : typed.slice(0, cut);
    return { owner, name: typed.slice(cut + 1), isMine: keyOf(owner) === keyOf(this.actor.name) };
  }

  private granted(file?: string): Promise<HeldGrant[]> {
    const { name, groups } = this.actor;
    return this.store.db
      .selectFrom('user_file_grants')
      .select(['file', 'rights', 'log_after'])
      .$if(file !== undefined, (query) => query.where('file', '=', file ?? ''))
      .where((row) => row.or([row('user_name', '=', name), row('group_name', 'in', [EVERYONE, ...groups])]))
      .execute();
  }

  private reached(row: UserFileRow, grants: readonly HeldGrant[]): Reached | undefined {
    const isMine = row.owner === this.actor.name;
    const name = isMine ? row.name : `${row.owner}/${row.name}`;
    if (isMine || this.actor.administrator) return { row, name, acts: [...FILE_RIGHTS, 'own'], logAfter: 0 };
    const held = grants.filter(({ file }) => file === row.id);
    if (!held.length) return undefined;
    const acts = FILE_RIGHTS.filter((right) => held.some(({ rights }) => rights.includes(right)));
    return { row, name, acts, logAfter: Math.min(...held.map((grant) => grant.log_after)) };
  }

  /** The user's own and those granted to them. With `everyones`, an administrator gets all. */
  async list(everyones = false): Promise<Reached[]> {
    const grants = await this.granted();
    const ids = grants.map(({ file }) => file);
    const rows = await this.store.db
      .selectFrom('user_files')
      .selectAll()
      .$if(!everyones, (query) =>
        query.where((row) =>
          row.or([row('owner', '=', this.actor.name), ...(ids.length ? [row('id', 'in', ids)] : [])]),
        ),
      )
      .orderBy('owner')
      .orderBy('key')
      .execute();
    return rows.flatMap((row) => this.reached(row, grants) ?? []);
  }

  /** Undefined too if the user may not read it. */
  async find(typed: string): Promise<Reached | undefined> {
    const { owner, name } = this.address(typed);
    const row = await this.store.db
      .selectFrom('user_files')
      .innerJoin('users', 'users.name', 'user_files.owner')
      .selectAll('user_files')
      .where('users.key', '=', keyOf(owner))
      .where('user_files.key', '=', keyOf(name))
      .executeTakeFirst();
    return row && this.reached(row, await this.granted(row.id));
  }

  async unknown(typed: string): Promise<Refused> {
    const [{ name, isMine }, all] = [this.address(typed), await this.list()];
    const asked = isMine ? name : typed;
    const names = all.map((each) => each.name);
    const near = all.find(({ row }) => row.key === keyOf(name))?.name ?? nearest(asked, names);
    return refused('unknown', 'unknown-user-file', `There is no user file ${asked}.${advice(near, [])}`);
  }

  need({ row, name, acts }: Reached, act: UserFileAct): void {
    if (acts.includes(act)) return;
    const message =
      act === 'own'
        ? `Only its owner, ${row.owner}, can do this to the user file ${name}.`
        : `You may not ${WORDS[act]} the user file ${name}. Its owner can grant you the right ${act}.`;
    throw refused('forbidden', 'forbidden', message);
  }

  async file(typed: string, act: UserFileAct): Promise<Reached> {
    const reached = await this.find(typed);
    if (!reached) throw await this.unknown(typed);
    this.need(reached, act);
    return reached;
  }

  /** The name that a new file gets. Nobody makes a file for another, and none learns so whether another has it. */
  async newName(typed: string): Promise<string> {
    const { name, isMine } = this.address(typed);
    if (!isMine) throw await this.unknown(typed);
    return name;
  }
}
