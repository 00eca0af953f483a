import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { type Holder, knownHolder, listGrants, setGrant } from '../rights/grants.ts';
import { refused } from '../rights/refused.ts';
import { MEMBER_RIGHT } from '../rights/rights.ts';
import { administered } from './libraries.ts';

export async function listMembers({ store, rights }: Caller, library: string): Promise<Holder[]> {
  rights.needAdministrator();
  const { key } = await rights.library(library, 'read');
  return (await listGrants(store, { kind: 'library', object: key })).map(({ holder }) => holder);
}

export function setMember(caller: Caller, library: string, given: Holder, isMember: boolean): Promise<void> {
  const { store } = caller;
  return store.write(async () => {
    const { name, key, kind } = await administered(caller, library);
    if (isMember && kind === 'public')
      throw refused('conflict', 'public-library', `${name} is public, so everyone reads it and it has no members.`);
    const holder = await knownHolder(store, given);
    await setGrant(store, { kind: 'library', object: key, holder, rights: isMember ? MEMBER_RIGHT : '' });
    await audit(caller, isMember ? 'library.admit' : 'library.dismiss', name, { [holder.type]: holder.name });
  });
}
