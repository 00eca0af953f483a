// Named links to other tools. The server only spells them out, and never follows one.
import { type Selectable } from 'kysely';
import type * as z from 'zod';
import { advice, nearest } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { checkedName, keyOf } from '../store/names.ts';
import { timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { checkLink, linkWith } from './application-link.ts';
import { type Condition, etagOf, needCondition, newRevision } from './conditions.ts';
import { subjectOf } from './content.ts';
import { type Address, type Application, type applicationBody } from './shapes.ts';

type Row = Selectable<Tables['applications']>;

function shown(row: Row): Application {
  const { library, name, description, url, changed_at: changedAt, changed_by: changedBy } = row;
  const parameters = JSON.parse(row.parameters) as Application['parameters'];
  return { library, name, description, url, parameters, changedAt, changedBy, etag: etagOf(row) };
}

function rowsIn({ store }: Caller, library: string): Promise<Row[]> {
  return store.db.selectFrom('applications').selectAll().where('library', '=', library).orderBy('key').execute();
}

async function rowAt(caller: Caller, address: Address, act: 'read' | 'write'): Promise<Row> {
  const library = await caller.rights.library(address.library, act);
  const rows = await rowsIn(caller, library.name);
  const row = rows.find(({ key }) => key === keyOf(address.name));
  if (row) return row;
  const hint = advice(
    nearest(
      address.name,
      rows.map(({ name }) => name),
    ),
    [],
  );
  throw refused('unknown', 'unknown-application', `There is no application ${address.name} in ${library.name}.${hint}`);
}

export async function listApplications(caller: Caller, library: string): Promise<Application[]> {
  return (await rowsIn(caller, (await caller.rights.library(library, 'read')).name)).map(shown);
}

export async function readApplication(caller: Caller, address: Address): Promise<Application> {
  return shown(await rowAt(caller, address, 'read'));
}

export function saveApplication(
  caller: Caller,
  address: Address,
  { description, url, parameters }: z.output<typeof applicationBody>,
  condition: Condition,
): Promise<Application> {
  const { store, rights, actor } = caller;
  checkLink({ url, parameters });
  return store.write(async () => {
    const { name: library } = await rights.library(address.library, 'write');
    const old = (await rowsIn(caller, library)).find(({ key }) => key === keyOf(address.name));
    const name = old?.name ?? checkedName('link to an application', address.name);
    needCondition(condition, `link ${name} in ${library}`, old);
    const values = {
      description: description || null,
      url,
      parameters: JSON.stringify(parameters),
      revision: newRevision(),
      changed_at: timestamp(),
      changed_by: actor.name,
    };
    const row = { library, name, key: keyOf(name), ...values };
    await store.db
      .insertInto('applications')
      .values(row)
      .onConflict((conflict) => conflict.columns(['library', 'key']).doUpdateSet(values))
      .execute();
    await audit(caller, 'application.save', subjectOf(row), { host: new URL(url).host });
    return shown(row);
  });
}

export function deleteApplication(caller: Caller, address: Address, condition?: Condition): Promise<void> {
  const { store } = caller;
  return store.write(async () => {
    const row = await rowAt(caller, address, 'write');
    if (condition) needCondition(condition, `link ${row.name} in ${row.library}`, row);
    await store.db.deleteFrom('applications').where('library', '=', row.library).where('key', '=', row.key).execute();
    await audit(caller, 'application.delete', subjectOf(row));
  });
}

export async function applicationLink(
  caller: Caller,
  address: Address,
  values: Readonly<Record<string, string>>,
): Promise<string> {
  const application = await readApplication(caller, address);
  const url = linkWith(application, values, caller.actor.name);
  await audit(caller, 'application.run', subjectOf(application));
  return url;
}
