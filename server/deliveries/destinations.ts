// Destinations as they are stored, and as a user sees them.
import { advice, type Allowance, fault, nearest, whyForbidden } from '../../core/index.ts';
import { EVERYONE } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { listGrants } from '../rights/grants.ts';
import { type Refused, refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { profileFor } from '../users/profiles.ts';
import { peerOf, secretOf, withSecret } from './secrets.ts';
import { type Definition, definitionSchema, type Destination } from './shapes.ts';

/** It has no row until an administrator changes it. */
export const INBOX: Definition = {
  ...definitionSchema.parse({ kind: 'inbox', description: "The notebook's inbox.", groups: [EVERYONE] }),
  name: 'INBOX',
  builtIn: true,
};

/** In the order of their names, and without their secrets. */
export async function storedDefinitions(store: Store): Promise<Definition[]> {
  const rows = await store.db
    .selectFrom('destinations')
    .leftJoin('destination_secrets', 'destination', 'name')
    .select(['name', 'key', 'settings', 'peer'])
    .execute();
  const grants = await listGrants(store, { kind: 'destination' });
  const stored = rows.map(({ name, key, settings, peer }): Definition => {
    const holders = (type: string): string[] =>
      grants.flatMap(({ object, holder }) => (object === key && holder.type === type ? holder.name : []));
    const definition = {
      name,
      ...(JSON.parse(settings) as object),
      builtIn: name === INBOX.name,
      users: holders('user'),
      groups: holders('group'),
    } as Definition;
    const secret = secretOf(definition);
    // A backup holds no secret, so one that it tells of may not be here.
    const isLost = secret && typeof secret === 'object' && 'set' in secret && peer !== peerOf(definition);
    return isLost ? withSecret(definition, undefined) : definition;
  });
  const all = stored.some(({ builtIn }) => builtIn) ? stored : [INBOX, ...stored];
  return all.sort((a, b) => (keyOf(a.name) < keyOf(b.name) ? -1 : 1));
}

export function named(definitions: readonly Definition[], name: string): Definition | undefined {
  return definitions.find((each) => keyOf(each.name) === keyOf(name));
}

export function unknownDestination(known: readonly Definition[], name: string, which = ''): Refused {
  const names = known.map((each) => each.name);
  const message = `There is no destination ${name}${which}.${advice(nearest(name, names), names)}`;
  return refused('unknown', 'unknown-destination', message);
}

async function granted({ store, rights }: Caller): Promise<Definition[]> {
  return (await storedDefinitions(store)).filter((each) => rights.mayUseDestination(each));
}

function seen(definition: Definition): Destination {
  const { name, kind, description } = definition;
  return { name, kind, description: description ?? null, ...(kind === 'mail' && { domains: definition.domains }) };
}

/** Those that the user has been granted, and that their profile allows. */
export async function listDestinations(caller: Caller): Promise<Destination[]> {
  const profile = await profileFor(caller);
  return (await granted(caller)).filter(({ kind }) => !whyForbidden(profile, kind)).map(seen);
}

/** `files` are the profiles of the shared files that the report has read. */
export async function usableDefinition(caller: Caller, name: string, files?: Allowance['files']): Promise<Definition> {
  const usable = await granted(caller);
  const definition = named(usable, name);
  if (!definition) throw unknownDestination(usable, name, ' that you may use');
  const why = whyForbidden(await profileFor(caller), definition.kind, files);
  if (why) throw fault('profile-forbids', why);
  return definition;
}

/** Refuses one that the user may not send to. */
export async function usableDestination(caller: Caller, name: string): Promise<Destination> {
  return seen(await usableDefinition(caller, name));
}
