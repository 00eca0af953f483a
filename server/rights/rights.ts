import { type Selectable } from 'kysely';
import { advice, nearest, type Profile, whyForbidden } from '../../core/index.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type GrantKind } from '../store/tables/users.ts';
import { type Actor, EVERYONE, type Scope } from './actor.ts';
import { JobRights } from './job-rights.ts';
import { refused } from './refused.ts';
import { FILE_RIGHTS, UserFileRights } from './user-file-rights.ts';

export type LibraryRow = Selectable<Tables['libraries']>;
export type NotebookRow = Selectable<Tables['notebooks']>;

/** Read, update, add and delete records. */
export type FileRight = 'R' | 'U' | 'A' | 'D';
/** The one right on a connection: to select from it with SQL. */
export const SQL_RIGHT = 'S';
/** The one right on a destination: to send to it. */
export const USE_RIGHT = 'U';
/** The one right on a common library: to be a member. */
export const MEMBER_RIGHT = 'M';

/** `read` is seeing its text, `write` is changing it, and `own` is locking it or giving it away. */
export type NotebookAct = 'run' | 'read' | 'write' | 'own';

/** It ships with the package, and is in no store. */
export const SAMPLES: LibraryRow = {
  name: 'samples',
  key: 'samples',
  kind: 'public',
  owner: null,
  description: 'The samples that come with Fanfold.',
  created_at: '',
};

export function privateLibrary(user: string): string {
  return `~${user}`;
}

/**
 * Decides what a user may do. Nothing else does. What a user may not see is refused in the same words as what does not
 * exist. Nothing is remembered, so a changed grant holds from the next question on.
 */
export class Rights {
  readonly userFiles: UserFileRights;
  readonly jobs: JobRights;
  private readonly store: Store;
  private readonly actor: Actor;

  constructor(store: Store, actor: Actor) {
    this.store = store;
    this.actor = actor;
    this.userFiles = new UserFileRights(store, actor);
    this.jobs = new JobRights(store, actor);
  }

  hasScope(scope: Scope): boolean {
    return this.actor.scopes?.includes(scope) ?? true;
  }

  /** Any one of them will do. */
  needScope(...scopes: Scope[]): void {
    if (!scopes.some((scope) => this.hasScope(scope)))
      throw refused('forbidden', 'forbidden-scope', `This token lacks the scope ${scopes.join(' or ')}.`);
  }

  /** For what a token must not do, such as making a token or changing a password. */
  needPerson(): void {
    if (this.actor.via === 'token') throw refused('forbidden', 'forbidden-scope', 'A token cannot do this. Sign in.');
  }

  /** For work that belongs to no library, which a token for certain libraries would get round its limit by. */
  needAllLibraries(): void {
    if (this.actor.libraries)
      throw refused('forbidden', 'forbidden-scope', 'This token reaches only the notebooks of its libraries.');
  }

  needAdministrator(...orScopes: Scope[]): void {
    if (!this.actor.administrator) throw refused('forbidden', 'forbidden', 'Only an administrator can do this.');
    this.needScope('admin', ...orScopes);
    this.needAllLibraries();
  }

  /** The data folder must not be a way round the grants on shared files. Undefined if the user's paths reach it. */
  whyNoDataFolder(profile: Profile): string | undefined {
    return this.actor.administrator ? undefined : whyForbidden(profile, 'dataPaths');
  }

  /** The rights that the user and their groups hold, by the key of each object. */
  private async granted(kind: GrantKind, object?: string): Promise<Map<string, string>> {
    const { name, groups } = this.actor;
    const rows = await this.store.db
      .selectFrom('grants')
      .select(['object', 'rights'])
      .where('kind', '=', kind)
      .$if(object !== undefined, (query) => query.where('object', '=', object ?? ''))
      .where((row) => row.or([row('user_name', '=', name), row('group_name', 'in', [EVERYONE, ...groups])]))
      .execute();
    const held = new Map<string, string>();
    for (const row of rows) held.set(row.object, (held.get(row.object) ?? '') + row.rights);
    return held;
  }

  private libraryKey(name: string): string {
    return keyOf(name === '~' ? privateLibrary(this.actor.name) : name);
  }

  private sees(library: LibraryRow, memberships: ReadonlyMap<string, string>): boolean {
    const { name, administrator, libraries } = this.actor;
    if (libraries && !libraries.some((each) => this.libraryKey(each) === library.key)) return false;
    if (administrator || library.kind === 'public') return true;
    return library.kind === 'private' ? library.owner === name : memberships.has(library.key);
  }

  /** Those that the user can see, in the order of their names. */
  async libraries(): Promise<LibraryRow[]> {
    const rows = await this.store.db.selectFrom('libraries').selectAll().orderBy('key').execute();
    const memberships = await this.granted('library');
    return [...rows, SAMPLES].filter((library) => this.sees(library, memberships));
  }

  /** Of a library that the user can see. */
  mayWriteIn(library: LibraryRow): boolean {
    return library !== SAMPLES && (library.kind !== 'public' || this.actor.administrator);
  }

  async library(name: string, act: 'read' | 'write'): Promise<LibraryRow> {
    const key = this.libraryKey(name);
    const library =
      key === SAMPLES.key
        ? SAMPLES
        : await this.store.db.selectFrom('libraries').selectAll().where('key', '=', key).executeTakeFirst();
    if (!library || !this.sees(library, await this.granted('library', key))) {
      const names = (await this.libraries()).map((each) => each.name);
      throw refused('unknown', 'unknown-library', `There is no library ${name}.${advice(nearest(name, names), [])}`);
    }
    if (act === 'write' && !this.mayWriteIn(library)) {
      const who = library === SAMPLES ? 'It cannot be changed' : 'Only an administrator can change it';
      throw refused(
        'forbidden',
        'read-only',
        `The library ${library.name} is public. ${who}, but you can make a copy.`,
      );
    }
    return library;
  }

  /** What the user may do with a notebook in a library that they can see. */
  actsOn(library: LibraryRow, notebook: Pick<NotebookRow, 'owner' | 'execute_only'>): Record<NotebookAct, boolean> {
    const isOwner = library !== SAMPLES && (this.actor.administrator || notebook.owner === this.actor.name);
    const read = isOwner || !notebook.execute_only;
    const write = read && this.mayWriteIn(library);
    return { run: true, read, write, own: isOwner && write };
  }

  /** Whether a notebook's locks, or its being execute-only, hold for the user. */
  isBoundBy(notebook: Pick<NotebookRow, 'owner' | 'execute_only' | 'locks'>): boolean {
    if (this.actor.administrator || notebook.owner === this.actor.name) return false;
    return notebook.execute_only === 1 || notebook.locks !== null;
  }

  /** The samples are in no store, so ask `library` first where they count. */
  async notebook(
    libraryName: string,
    name: string,
    act: NotebookAct,
  ): Promise<{ library: LibraryRow; notebook: NotebookRow }> {
    const library = await this.library(libraryName, act === 'write' || act === 'own' ? 'write' : 'read');
    const inLibrary = this.store.db
      .selectFrom('notebooks')
      .where('library', '=', library.name)
      .where('deleted_at', 'is', null);
    const notebook = await inLibrary.selectAll().where('key', '=', keyOf(name)).executeTakeFirst();
    if (!notebook) {
      const names = (await inLibrary.select('name').execute()).map((each) => each.name);
      const message = `There is no notebook ${name} in ${library.name}.${advice(nearest(name, names), [])}`;
      throw refused('unknown', 'unknown-notebook', message);
    }
    const acts = this.actsOn(library, notebook);
    if (acts[act]) return { library, notebook };
    if (!acts.read)
      throw refused('forbidden', 'execute-only', `${notebook.name} is execute-only: you can only run it.`);
    throw refused('forbidden', 'forbidden', `Only its owner, ${notebook.owner}, can do this to ${notebook.name}.`);
  }

  /** The user's rights on each shared file, by its key. An administrator has all. */
  async files(): Promise<(key: string) => FileRight[]> {
    const held = await this.granted('file');
    return (key) => FILE_RIGHTS.filter((right) => this.actor.administrator || held.get(key)?.includes(right));
  }

  async file(name: string, right: FileRight): Promise<Selectable<Tables['shared_files']>> {
    const { db } = this.store;
    const file = await db.selectFrom('shared_files').selectAll().where('key', '=', keyOf(name)).executeTakeFirst();
    const rightsOn = await this.files();
    if (!file || !rightsOn(file.key).length) {
      const all = await db.selectFrom('shared_files').select(['name', 'key']).execute();
      const names = all.filter(({ key }) => rightsOn(key).length).map((each) => each.name);
      const message = `There is no shared file ${name} that you may read.${advice(nearest(name, names), [])}`;
      throw refused('unknown', 'unknown-shared-file', message);
    }
    if (rightsOn(file.key).includes(right)) return file;
    throw refused('forbidden', 'forbidden', `You do not have the right ${right} on the shared file ${file.name}.`);
  }

  mayUseDestination({ users, groups }: { users: readonly string[]; groups: readonly string[] }): boolean {
    const { name, administrator, groups: own } = this.actor;
    return administrator || users.includes(name) || [EVERYONE, ...own].some((group) => groups.includes(group));
  }

  /** Tells whether the user may select from a connection with SQL. */
  async connections(): Promise<(name: string) => boolean> {
    const held = await this.granted('connection');
    return (name) => this.actor.administrator || held.has(connectionKey(name));
  }

  async connection(name: string): Promise<void> {
    if (!(await this.connections())(name))
      throw refused('forbidden', 'forbidden-connection', `You have no grant for SQL on a connection named ${name}.`);
  }
}

/** As its environment variable spells it. */
export function connectionKey(name: string): string {
  return name.toUpperCase().replaceAll('-', '_');
}
