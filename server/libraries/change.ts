import { audit } from '../audit/audit.ts';
import { actorNamed } from '../rights/actor.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { type LibraryRow, Rights } from '../rights/rights.ts';
import { moveSchedules } from '../schedules/schedule-rows.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { subjectOf } from './content.ts';
import { needFreeName } from './copy.ts';
import { guardOwnerOnly } from './guards.ts';
import { infoOf } from './listing.ts';
import { type Address, type NotebookInfo } from './shapes.ts';

export interface Changes extends Partial<Address> {
  readonly owner?: string;
  readonly executeOnly?: boolean;
}

async function newOwner({ store }: Caller, name: string, library: LibraryRow): Promise<string> {
  const actor = await actorNamed(store, name, { via: 'login', mode: 'online' });
  if (!actor) throw refused('unknown', 'unknown-user', `There is no user ${name} who can sign in.`);
  const seen = await new Rights(store, actor).libraries();
  if ((library.owner ?? actor.name) === actor.name && seen.some(({ key }) => key === library.key)) return actor.name;
  const why = library.owner === null ? 'is no member of' : 'cannot own a notebook in the private library';
  throw refused('conflict', 'not-a-member', `${actor.name} ${why} ${library.name}. Move it to a library of theirs.`);
}

/** Renames, moves, gives away or makes execute-only. Its versions, its draft and its locks go with it. */
export function changeNotebook(caller: Caller, address: Address, changes: Changes): Promise<NotebookInfo> {
  const { store, rights } = caller;
  return store.write(async () => {
    const { library: from, notebook } = await rights.notebook(address.library, address.name, 'write');
    guardOwnerOnly(caller, notebook, 'rename or change');
    const library = changes.library === undefined ? from : await rights.library(changes.library, 'write');
    const name = changes.name === undefined ? notebook.name : checkedName('notebook', changes.name);
    const executeOnly = Number(changes.executeOnly ?? notebook.execute_only);
    const isGiven = changes.owner !== undefined && keyOf(changes.owner) !== keyOf(notebook.owner);
    if (library.key !== from.key || isGiven || executeOnly !== notebook.execute_only)
      await rights.notebook(address.library, address.name, 'own');
    const owner = isGiven ? await newOwner(caller, changes.owner ?? '', library) : (library.owner ?? notebook.owner);
    await needFreeName(caller, library, name, notebook.id);

    const values = { library: library.name, name, key: keyOf(name), owner, execute_only: executeOnly };
    await store.db.updateTable('notebooks').set(values).where('id', '=', notebook.id).execute();
    await moveSchedules(store, notebook, values);
    const subject = subjectOf(notebook);
    if (subject !== subjectOf(values)) await audit(caller, 'notebook.rename', subject, { to: subjectOf(values) });
    if (owner !== notebook.owner)
      await audit(caller, 'notebook.give', subjectOf(values), { from: notebook.owner, to: owner });
    if (executeOnly !== notebook.execute_only)
      await audit(caller, 'notebook.change', subjectOf(values), { executeOnly: changes.executeOnly });
    return infoOf(caller, library, { ...notebook, ...values });
  });
}
