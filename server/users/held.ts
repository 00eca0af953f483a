// Grants, seen from the user or the group that holds them.
import { advice, isConnectionName, nearest, quoted } from '../../core/index.ts';
import { connectionNames } from '../databases/connections.ts';
import { type Holder, listGrants, setGrant } from '../rights/grants.ts';
import { refused } from '../rights/refused.ts';
import { connectionKey, MEMBER_RIGHT, SQL_RIGHT, USE_RIGHT } from '../rights/rights.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { type Held } from './shapes.ts';

const KINDS = {
  library: { noun: 'common library', letters: [MEMBER_RIGHT] },
  file: { noun: 'shared file', letters: ['R', 'U', 'A', 'D'] },
  connection: { noun: 'connection', letters: [SQL_RIGHT] },
  destination: { noun: 'destination', letters: [USE_RIGHT] },
};

type Stored = Exclude<Held['kind'], 'connection'>;

/** What can be granted: each name, by its key. */
async function objectsOf({ db }: Store, kind: Stored): Promise<Map<string, string>> {
  const query =
    kind === 'library'
      ? db.selectFrom('libraries').select(['key', 'name']).where('kind', '=', 'common')
      : db.selectFrom(kind === 'file' ? 'shared_files' : 'destinations').select(['key', 'name']);
  return new Map((await query.execute()).map(({ key, name }) => [key, name]));
}

/** A connection can be granted before it has a URL, so its names are only those that have one now. */
export async function grantable(store: Store): Promise<Record<Held['kind'], string[]>> {
  const names = async (kind: Stored): Promise<string[]> => [...(await objectsOf(store, kind)).values()].sort();
  return {
    library: await names('library'),
    file: await names('file'),
    connection: connectionNames().map(connectionKey),
    destination: await names('destination'),
  };
}

/** The grants of every user or group, or of one, by the holder's name. */
export async function heldBy(store: Store, type: Holder['type'], name?: string): Promise<Map<string, Held[]>> {
  const grants = await listGrants(store, name === undefined ? {} : { holder: { type, name } });
  const held = new Map<string, Held[]>();
  if (!grants.length) return held;
  const names = {
    library: await objectsOf(store, 'library'),
    file: await objectsOf(store, 'file'),
    destination: await objectsOf(store, 'destination'),
  };
  for (const { kind, object, holder, rights } of grants.filter((grant) => grant.holder.type === type)) {
    // A library that has been made public keeps its members, but they mean nothing.
    if (kind === 'library' && !names.library.has(object)) continue;
    const own = held.get(holder.name) ?? [];
    own.push({ kind, object: (kind !== 'connection' && names[kind].get(object)) || object, rights });
    held.set(holder.name, own);
  }
  return held;
}

async function objectKey(store: Store, { kind, object }: Held): Promise<string> {
  if (kind === 'connection') {
    if (isConnectionName(object)) return connectionKey(object);
    throw refused('malformed', 'bad-name', `${quoted(object)} cannot be the name of a connection.`);
  }
  const objects = await objectsOf(store, kind);
  if (objects.has(keyOf(object))) return keyOf(object);
  const near = advice(nearest(object, [...objects.values()]), []);
  const code = kind === 'file' ? 'unknown-shared-file' : `unknown-${kind}`;
  throw refused('unknown', code, `There is no ${KINDS[kind].noun} ${object}.${near}`);
}

export async function setHeld(store: Store, holder: Holder, grants: readonly Held[]): Promise<void> {
  for (const grant of grants) {
    const [{ noun, letters }, typed] = [KINDS[grant.kind], Array.from(grant.rights.toUpperCase())];
    if (typed.some((letter) => !letters.includes(letter))) {
      const message = `${quoted(grant.rights)} are not rights on a ${noun}, which has ${letters.join(', ')}.`;
      throw refused('malformed', 'bad-rights', message);
    }
    const rights = letters.filter((letter) => typed.includes(letter)).join('');
    await setGrant(store, { kind: grant.kind, object: await objectKey(store, grant), holder, rights });
  }
}
