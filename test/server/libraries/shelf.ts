// A team with libraries, and the steps of those who fill them.
import { createHash } from 'node:crypto';
import { beforeAll } from 'vitest';
import { ok, useTeam } from '../../support/team.ts';
import { form } from '../requests.ts';

export const NEW = { 'If-None-Match': '*' };
export const ORDERS = 'REGION,NET\nNorth,10.50\nSouth,4.00\nNorth,10.00\n';

export function orders({ title = 'Orders', path = 'orders.csv', selection = 'NET >= LEAST', more = '' } = {}) {
  return `fanfold: 1
title: ${title}
files:
  ORDERS: ${path}
transactions:
  - name: BIG
    file: ORDERS
    worksheet:
      - { field: REGION, seq: 1 }
      - { field: NET, seq: 2 }
      - { field: LEAST, define: N3.2, input: true, default: 5 }
    selection: ${selection}
${more}`;
}

export function withData(text = orders(), csv = ORDERS) {
  return form({ notebook: [text, 'notebook'], 'file.ORDERS': [csv, 'any.csv'] });
}

export function sha256(content) {
  return createHash('sha256').update(content).digest('hex');
}

/** The route of `LIBRARY/NAME`. */
export function at(address, rest = '') {
  return `libraries/${address.replace('/', '/notebooks/')}${rest}`;
}

function author(client) {
  const tag = async (address) => ({ 'If-Match': (await ok(client.get(at(address, '/info')))).etag });
  return {
    ...client,
    tag,
    create: (address, body = withData(), rest = '') => ok(client.put(at(address, rest), body, NEW)),
    /** Writes over what is there now, and gives the response. */
    write: async (address, body, rest = '') => client.put(at(address, rest), body, await tag(address)),
    read: (address, rest) => ok(client.get(at(address, rest))),
    nets: async (address, query = '') =>
      (await ok(client.get(at(address, `/render?format=json${query}`)))).records.map((record) => record.NET),
  };
}

/** `root` administers; `ann` and `bob` are members of the common library `sales`, and `eve` is not. `forms` is public. */
export function useShelf(options) {
  const team = useTeam(options);
  beforeAll(async () => {
    for (const name of ['root', 'ann', 'bob', 'eve']) {
      await team.addUser(name, { administrator: name === 'root', groups: name === 'bob' ? ['sellers'] : [] });
      team[name] = author(await team.as(name));
    }
    await ok(team.root.post('libraries', { name: 'sales', kind: 'common' }));
    await ok(team.root.post('libraries', { name: 'forms', kind: 'public' }));
    await ok(team.root.put('libraries/sales/members/user/ann'));
    await ok(team.root.put('libraries/sales/members/group/sellers'));
  });
  team.holds = async (content) =>
    Boolean(
      await team.store.db
        .selectFrom('attachments')
        .select('hash')
        .where('hash', '=', sha256(content))
        .executeTakeFirst(),
    );
  return team;
}
