// Fills a team's store with one of everything, through the API.
import { ok } from './team.ts';

export const PASSWORD = 'a long enough phrase';
export const NOW = 'now=2026-03-04T05:06:07';

const ORDERS = 'REGION,SELLER,AMOUNT\nNorth,owner,10.10\nNorth,reader,20.25\nSouth,reader,5.05\nSüd,owner,1.00\n';

export const SALES = `fanfold: 1
title: Sales
files: { ORDERS: orders.csv }
transactions:
  - name: SALES
    file: ORDERS
    selection: |
      REGION NE 'South'
      AND AMOUNT >= LEAST
    worksheet:
      - { field: REGION, seq: 1, sort: C1 }
      - { field: AMOUNT, seq: 2, functions: [SUM] }
      - { field: LEAST, define: N5.2, input: true, default: 0 }
`;

const OWN_ORDERS = `fanfold: 1
files: { ORDERS: { shared: ORDERS } }
transactions:
  - name: MINE
    file: ORDERS
    selection: SELLER = *USER
    worksheet: [{ field: REGION, seq: 1 }, { field: AMOUNT, seq: 2 }]
`;

/** Longer than a chunk of the store, and the same each time. */
const LARGE = `N,TEXT\n${Array.from({ length: 30_000 }, (_, n) => `${n % 7},${'padding '.repeat(5)}\n`).join('')}`;

function formOf(parts) {
  const form = new FormData();
  for (const [name, [content, file]] of Object.entries(parts)) form.append(name, new Blob([content]), file);
  return form;
}

export function publish(client, place, text = SALES, data = ORDERS, query = '') {
  const [library, name] = place.split('/');
  const form = formOf({ notebook: [text, 'notebook'], ...(data && { 'file.ORDERS': [data, 'orders.csv'] }) });
  return ok(client.put(`libraries/${library}/notebooks/${name}?${query}`, form, { 'If-None-Match': '*' }));
}

async function furnishLibraries(admin, owner) {
  await ok(admin.post('libraries', { name: 'team', kind: 'common', description: 'Für alle' }));
  await ok(admin.post('libraries', { name: 'published', kind: 'public' }));
  await ok(admin.put('libraries/team/members/group/sellers'));
  for (const [client, library] of [
    [owner, '~owner'],
    [owner, 'team'],
    [admin, 'published'],
  ]) {
    await publish(client, `${library}/sales`);
    const application = { url: 'https://tools.example/orders/{ID}', parameters: [{ name: 'ID', default: '7' }] };
    await ok(client.put(`libraries/${library}/applications/sales`, application, { 'If-None-Match': '*' }));
  }
  const sales = 'libraries/team/notebooks/sales';
  const change = async (path, text) => ok(owner.put(path, text, { 'If-Match': (await ok(owner.get(sales))).etag }));
  await change(`${sales}?comment=Retitled`, SALES.replace('title: Sales', 'title: Sales by region'));
  await change(`${sales}/draft`, SALES.replace('AMOUNT >=', 'AMUONT >='));
  await publish(owner, 'team/sealed', SALES, ORDERS, 'executeOnly=true');
  await publish(owner, 'team/locked');
  await ok(owner.patch('libraries/team/notebooks/locked/locks', { transactions: [{ name: 'SALES', lines: 1 }] }));
  await publish(owner, 'team/old');
  await ok(owner.delete('libraries/team/notebooks/old'));
  const totals =
    'fanfold: 1\nfiles: { ORDERS: large.csv }\ntransactions: [{ name: TOTAL, file: ORDERS, level: summary, worksheet: [{ field: N, seq: 1, functions: [SUM] }] }]\n';
  await publish(owner, 'team/large', totals, LARGE);
  await publish(
    owner,
    'team/mine',
    'fanfold: 1\nfiles: { M: { shared: MY-ORDERS } }\ntransactions: [{ name: LIST, file: M }]\n',
    '',
  );
}

/** The users are admin, owner and reader (both in the group sellers), and other. Gives a token of owner's. */
export async function furnish(team) {
  await team.addUser('admin', { administrator: true });
  await team.addUser('owner', { groups: ['sellers'], fullName: 'Zoë Owner' });
  await team.addUser('reader', { groups: ['sellers'], profile: { batch: { pages: 50 } } });
  await team.addUser('other');
  const [admin, owner] = [await team.as('admin'), await team.as('owner')];
  await ok(admin.put('users/reader/password', { password: PASSWORD }));
  await ok(admin.patch('default-profile', { set: { online: { records: 100_000 } } }));
  await ok(admin.put('site/stored', { text: 'fanfoldSite: 1\nlayout: { look: ledger }\n' }));
  const definition = [JSON.stringify({ name: 'ORDERS', kind: 'upload' }), 'definition'];
  await ok(admin.post('shared-files', formOf({ definition, file: [ORDERS, 'orders.csv'] })));
  await ok(admin.post('shared-files', { name: 'MY-ORDERS', kind: 'superfile', notebook: OWN_ORDERS }));
  await ok(admin.put('shared-files/MY-ORDERS/grants/group/sellers', { rights: 'R' }));
  await ok(admin.put('connections/SHOP/grants/user/owner'));
  await ok(owner.post('user-files/~/KEPT/upload?log=true', ORDERS, { 'Idempotency-Key': 'first' }));
  await ok(owner.put('user-files/~/KEPT/grants/group/sellers', { rights: 'R' }));
  await furnishLibraries(admin, owner);
  return (await team.token('owner', ['run'])).headers.Authorization;
}

/** The reports of a furnished store, as owner gets them. */
export const REPORTS = [
  'sales/render?version=1&',
  'sales/render?input.LEAST=2&',
  'sealed/render?',
  'locked/render?',
  'large/render?',
  'mine/render?',
].map((path) => `libraries/team/notebooks/${path}${NOW}`);
