// An administrator's work on destinations.
import { audit } from '../audit/audit.ts';
import { isLoopback } from '../http/loopback.ts';
import { withoutSecrets } from '../operation/secrets.ts';
import { type Caller } from '../rights/caller.ts';
import { revokeAll, setGrant } from '../rights/grants.ts';
import { refused } from '../rights/refused.ts';
import { USE_RIGHT } from '../rights/rights.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { type Store } from '../store/store.ts';
import { realFolder } from './carriers/folder.ts';
import { named, storedDefinitions, unknownDestination } from './destinations.ts';
import { secretOf, storeSecret, withSecret } from './secrets.ts';
import { type Definition, type GivenDefinition } from './shapes.ts';
import { Undelivered } from './undelivered.ts';

export function listDefinitions({ store, rights }: Caller): Promise<Definition[]> {
  rights.needAdministrator();
  return store.snapshot(() => storedDefinitions(store));
}

export async function showDefinition(caller: Caller, name: string): Promise<Definition> {
  const all = await listDefinitions(caller);
  const definition = named(all, name);
  if (!definition) throw unknownDestination(all, name);
  return definition;
}

function hostInClear(given: GivenDefinition): string | undefined {
  if (given.kind === 'mail') return given.security === 'none' ? given.host : undefined;
  const url = given.kind === 'printer' ? new URL(given.url) : undefined;
  return url?.protocol === 'ipp:' ? url.hostname : undefined;
}

async function refuseUnsafe(store: Store, given: GivenDefinition): Promise<void> {
  const host = 'user' in given && given.user !== undefined ? hostInClear(given) : undefined;
  if (host !== undefined && !isLoopback(host)) {
    const way = given.kind === 'mail' ? 'starttls or tls' : 'an ipps:// URL';
    throw refused('malformed', 'bad-destination', `The password would cross the network unencrypted. Use ${way}.`);
  }
  if (given.kind !== 'folder') return;
  await realFolder(store, given.path).catch((thrown: unknown) => {
    throw thrown instanceof Undelivered ? refused('malformed', 'bad-destination', thrown.message) : thrown;
  });
}

/** A URL's path or query may be a secret of the receiver's. */
function forTrail(definition: Definition): object {
  const url = 'url' in definition ? new URL(definition.url) : undefined;
  return {
    ...definition,
    ...(url && { url: definition.kind === 'webhook' ? url.origin : withoutSecrets(url.href) }),
    ...('certificate' in definition && { certificate: true }),
  };
}

/** Makes a destination, or replaces the one of that name. */
export async function defineDestination(
  caller: Caller,
  typed: string,
  given: GivenDefinition,
  { onlyNew = false } = {},
): Promise<{ definition: Definition; isNew: boolean }> {
  const { store, rights } = caller;
  rights.needAdministrator();
  await refuseUnsafe(store, given);
  return store.write(async () => {
    const before = named(await storedDefinitions(store), typed);
    if (before && onlyNew) throw refused('conflict', 'name-taken', `There is already a destination ${before.name}.`);
    if (before?.builtIn && given.kind !== before.kind)
      throw refused('conflict', 'built-in', `${before.name} is built in, and stays an inbox.`);
    const name = before?.name ?? checkedName('destination', typed);
    const [key, { db }] = [keyOf(name), store];
    await db
      .insertInto('destinations')
      .values({ name, key, settings: '{}' })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    const kept = before?.kind === given.kind ? secretOf(before) : undefined;
    const secret = await storeSecret(store, { ...given, name, builtIn: false }, kept);
    const apart = { name: undefined, builtIn: undefined, users: undefined, groups: undefined };
    const settings = JSON.stringify({ ...withSecret(given, secret), description: given.description || null, ...apart });
    await db.updateTable('destinations').set({ settings }).where('name', '=', name).execute();
    await revokeAll(store, 'destination', key);
    for (const type of ['user', 'group'] as const)
      for (const holder of given[`${type}s`])
        await setGrant(store, { kind: 'destination', object: key, holder: { type, name: holder }, rights: USE_RIGHT });
    const definition = await showDefinition(caller, name);
    const detail = { ...forTrail(definition), ...(typeof secretOf(given) === 'string' && { newSecret: true }) };
    await audit(caller, before ? 'destination.change' : 'destination.add', name, detail);
    return { definition, isNew: !before };
  });
}

/** What it has delivered stays, and so do the records of that. */
export function deleteDestination(caller: Caller, typed: string): Promise<Definition> {
  const { store } = caller;
  return store.write(async () => {
    const definition = await showDefinition(caller, typed);
    const { name, builtIn } = definition;
    if (builtIn)
      throw refused('conflict', 'built-in', `${name} is built in. To close it, take its users and groups away.`);
    await store.db.deleteFrom('destinations').where('name', '=', name).execute();
    await revokeAll(store, 'destination', keyOf(name));
    await audit(caller, 'destination.delete', name, forTrail(definition));
    return definition;
  });
}
