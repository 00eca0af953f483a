import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { counted, error, listed } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { knownHolder, revokeAll } from '../rights/grants.ts';
import { Refused, refused } from '../rights/refused.ts';
import { endLogins } from '../sign-in/logins.ts';
import { sweepAttachments } from '../store/attachments.ts';
import { type Store } from '../store/store.ts';
import { type ForeignKey, foreignKeys } from '../store/structure.ts';
import { keepingAdministrator } from '../users/last-administrator.ts';
import { type Archive, readArchive } from './archive.ts';
import { loadTies, loadUserFileGrants, nameIn } from './load-ties.ts';
import { type Choice, chosenObjects, KIND_NAMES, type KindOfObject, KINDS, type StoredObject } from './objects.ts';
import { copyAttachments, copyParts, partsOf } from './parts.ts';
import { deleteRows, insertRows, type Row, rowsOf, untyped } from './rows.ts';

export const EXISTING = ['refuse', 'skip', 'replace'] as const;
const MAX_NAMED = 10;

export interface Loading extends Choice {
  /** What to do with an object that the store has already. By default, refuse. */
  readonly existing?: (typeof EXISTING)[number];
  /** Gets the notebooks, user files and schedules whose owner is no user here. */
  readonly owner?: string;
  readonly dryRun?: boolean;
}

export const loadedSchema = z.object({
  madeAt: z.string(),
  objects: z.array(
    z.object({ kind: z.enum(KIND_NAMES), name: z.string(), outcome: z.enum(['added', 'replaced', 'skipped']) }),
  ),
  notes: z.array(z.string()).describe('What was left out or given to another owner.'),
});
export type Loaded = z.output<typeof loadedSchema>;

/** Ends the write of a dry run, which is then undone. */
class Rehearsed extends Error {}

/** The store that it comes from may still run it. */
const LOADED_SCHEDULE = { paused: 1, paused_why: 'It was loaded from a backup.', next_at: null };

class Loader {
  readonly notes: string[] = [];
  private readonly stores: readonly [Store, Store];
  private readonly store: Store;
  private readonly keys: readonly ForeignKey[];
  private readonly loading: Loading;

  constructor(source: Store, store: Store, keys: readonly ForeignKey[], loading: Loading) {
    [this.stores, this.store, this.keys, this.loading] = [[source, store], store, keys, loading];
  }

  /** The object's row, with its owner and library as this store spells them. */
  private async placed({ kind, name, row }: StoredObject): Promise<Row> {
    const placed: Record<string, unknown> = { ...row, ...(kind === 'schedule' && LOADED_SCHEDULE) };
    for (const { table, column, target } of this.keys) {
      if (table !== KINDS[kind].table || !['users', 'libraries'].includes(target) || row[column] === null) continue;
      const [wanted, { owner }] = [row[column] as string, this.loading];
      placed[column] = await nameIn(this.store, target, wanted);
      if (placed[column]) continue;
      if (target === 'libraries')
        throw refused(
          'conflict',
          'unknown-library',
          `There is no library ${wanted} here for ${name}. Add it, or load it too.`,
        );
      if (kind === 'library' || owner === undefined) {
        const or = kind === 'library' ? '' : ', or name another owner';
        throw refused(
          'conflict',
          'unknown-user',
          `The ${kind} ${name} belongs to ${wanted}, who is no user here. Add or load that user${or}.`,
        );
      }
      placed[column] = (await knownHolder(this.store, { type: 'user', name: owner })).name;
      this.notes.push(`The ${kind} ${name} went to ${owner}, since ${wanted} is no user here.`);
    }
    return placed;
  }

  private async clear(object: StoredObject, old: Row): Promise<void> {
    const { granted }: KindOfObject = KINDS[object.kind];
    for (const { table, column, of } of partsOf(object, this.keys).toReversed())
      await deleteRows(this.store, table, { [column]: old[of] });
    if (granted) await revokeAll(this.store, granted, old.key as string);
    if (object.kind === 'user') await endLogins(this.store, old.name as string);
  }

  /** An identity at a sign-in provider can be only one user's. */
  private async checkIdentities({ name }: StoredObject): Promise<void> {
    for (const { issuer, subject } of await rowsOf(this.stores[0], 'identities', { user_name: name })) {
      const other = (await rowsOf(this.store, 'identities', { issuer, subject })).at(0)?.user_name as
        string | undefined;
      if (other) throw refused('conflict', 'name-taken', `${name} signs in with an identity that ${other} has here.`);
    }
  }

  async load(object: StoredObject): Promise<Loaded['objects'][number]['outcome']> {
    const { table, identity } = KINDS[object.kind];
    const row = await this.placed(object);
    const where = Object.fromEntries(identity.map((column) => [column, row[column]]));
    const old = (await rowsOf(this.store, table, where)).at(0);
    if (old && this.loading.existing !== 'replace') return 'skipped';
    // Other rows refer to these. An id from another store may be taken in this one, as after a rename.
    const home = { ...row, name: old?.name ?? row.name, ...('id' in row && { id: old?.id ?? randomUUID() }) };
    await copyAttachments(this.stores, this.keys, table, [row]);
    if (old) {
      await this.clear(object, old);
      await untyped(this.store)
        .updateTable(table)
        .set(home)
        .where((each) => each.and(where))
        .execute();
    } else await insertRows(this.store, table, [home]);
    if (object.kind === 'user') await this.checkIdentities(object);
    await copyParts(this.stores, this.keys, object, home);
    if (object.kind === 'user file') this.notes.push(...(await loadUserFileGrants(this.stores, object, home.id)));
    if (object.kind === 'schedule') this.notes.push(`The schedule ${object.name} is paused until it is resumed.`);
    return old ? 'replaced' : 'added';
  }
}

function inTheWay(objects: readonly StoredObject[]): Refused {
  const names = objects.slice(0, MAX_NAMED).map(({ kind, name }) => `the ${kind} ${name}`);
  const more = objects.length > MAX_NAMED ? [counted(objects.length - MAX_NAMED, 'other')] : [];
  const message = `The store already has ${listed([...names, ...more], 'and')}. Say whether to skip or replace what exists.`;
  return new Refused('conflict', [error('name-taken', message)]);
}

async function loadAll(caller: Caller, source: Store, loading: Loading): Promise<Omit<Loaded, 'madeAt'>> {
  const { store } = caller;
  const loader = new Loader(source, store, await foreignKeys(source), loading);
  const outcomes = new Map<StoredObject, Loaded['objects'][number]['outcome']>();
  for (const object of await chosenObjects(source, loading)) outcomes.set(object, await loader.load(object));
  const [own, isSkipped] = [
    [...outcomes.keys()].filter((each) => !each.isBuiltIn),
    (each: StoredObject): boolean => outcomes.get(each) === 'skipped',
  ];
  if ((loading.existing ?? 'refuse') === 'refuse' && own.some(isSkipped)) throw inTheWay(own.filter(isSkipped));
  const notes = [
    ...loader.notes,
    ...(await loadTies(
      source,
      store,
      [...outcomes.keys()].filter((each) => !isSkipped(each)),
    )),
  ];
  await sweepAttachments(store);
  for (const each of own)
    if (!isSkipped(each))
      await audit(caller, `${each.kind.replace(' ', '-')}.load`, each.name, { outcome: outcomes.get(each) });
  return {
    objects: own.map((each) => ({ kind: each.kind, name: each.name, outcome: outcomes.get(each) ?? 'skipped' })),
    notes,
  };
}

/** Puts the objects of a backup, or chosen ones of them, beside those of the store: all of them or none. */
export function loadArchive(caller: Caller, { store: source, madeAt }: Archive, loading: Loading): Promise<Loaded> {
  const write = caller.store.write(async () => {
    const loaded = { madeAt, ...(await keepingAdministrator(caller.store, () => loadAll(caller, source, loading))) };
    if (loading.dryRun) throw new Rehearsed('', { cause: loaded });
    return loaded;
  });
  return write.catch((thrown: unknown) => {
    if (thrown instanceof Rehearsed) return thrown.cause as Loaded;
    throw thrown;
  });
}

export function load(caller: Caller, bytes: AsyncIterable<Uint8Array>, loading: Loading): Promise<Loaded> {
  caller.rights.needAdministrator();
  caller.rights.needPerson();
  return readArchive(bytes, (archive) => loadArchive(caller, archive, loading));
}
