// A team with users, a library and a data folder, for the tests of runs.
import { beforeAll } from 'vitest';
import { fanfold } from '../../support/command.ts';
import { ok, useTeam } from '../../support/team.ts';

export const ORDERS = `ID,CLERK\n${[1, 2, 3, 4, 5, 6].map((id) => `${id},${id % 2 ? 'ann' : 'bob'}`).join('\n')}\n`;

export function notebook(transaction = {}, file = 'orders.csv') {
  return JSON.stringify({ fanfold: 1, files: { F: file }, transactions: [{ name: 'T', file: 'F', ...transaction }] });
}

export const UP_TO = {
  worksheet: [
    { field: 'ID', seq: 1 },
    { field: 'LAST', define: 'N2', input: true, default: '2' },
  ],
  selection: 'ID <= LAST',
};

export function form(parts) {
  const body = new FormData();
  for (const [name, text] of Object.entries(parts)) body.append(name, new Blob([text]), `${name}.csv`);
  return body;
}

/** The status with the first diagnostic. */
export async function refusal(responding) {
  const response = await responding;
  const [{ code, message }] = (await response.json()).diagnostics;
  return `${response.status} ${code}: ${message}`;
}

const SUBMIT = `export default ({ user, notebook, inputs }) =>
  inputs.LAST === '0' ? { refuse: 'Not ' + notebook + ' for ' + user + '.' } : undefined;`;

/** ann has limits of 3 records online and 5 in batch. The library is `sales`. */
export function useScene(engine) {
  const folders = {};
  const team = useTeam({
    engine,
    args({ folder }) {
      folders.data = folder({ 'staff.csv': 'NAME\nKim\n' });
      folders.hooks = folder({ 'submit.js': SUBMIT });
      folders.exits = folder({ 'pass.js': 'export default () => {};' });
      return Object.entries(folders).flatMap(([flag, path]) => [`--${flag}`, path]);
    },
  });
  team.folders = folders;
  team.at = (name) => `libraries/sales/notebooks/${name}`;
  team.save = async (user, name, text, data = {}, query = '') => {
    const client = await team.as(user);
    const etag = (await (await client.get(`${team.at(name)}/info`)).json()).etag;
    const parts = Object.entries(data).map(([path, bytes]) => [`data.${path}`, bytes]);
    const body = form({ notebook: text, ...Object.fromEntries(parts) });
    return ok(client.put(team.at(name) + query, body, etag ? { 'If-Match': etag } : { 'If-None-Match': '*' }));
  };
  team.command = (...args) => fanfold([...args, ...team.flags]);
  team.last = (table) => team.store.db.selectFrom(table).selectAll().orderBy('id', 'desc').executeTakeFirst();
  beforeAll(async () => {
    await team.addUser('root', { administrator: true });
    const profile = { online: { records: 3 }, batch: { records: 5 }, destinations: { xlsx: false } };
    await team.addUser('ann', { fullName: 'Ann Lee', groups: ['north', 'east'], profile });
    await team.addUser('bob');
    const root = await team.as('root');
    await ok(root.post('libraries', { name: 'sales', kind: 'common' }));
    await ok(root.put('libraries/sales/members/group/everyone'));
    await team.save('bob', 'orders', notebook({ ...UP_TO, selection: 'ID = 6' }), { 'orders.csv': ORDERS });
    await team.save('bob', 'orders', notebook(UP_TO));
  });
  return team;
}
