import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { allowingProfile } from './store-shelf.ts';

export async function noteReading(caller: Caller, name: string, action: string): Promise<void> {
  const { row } = await caller.rights.userFiles.file(name, 'R');
  await caller.store.write(() => audit(caller, `user-file.${action}`, `${row.owner}/${row.name}`));
}

/** Before all records go out in a form that only an engine reads, which no profile binds there. */
export async function noteSending(caller: Caller, name: string, action: string): Promise<void> {
  await allowingProfile(caller, caller.actor.mode, 'browser');
  await noteReading(caller, name, action);
}
