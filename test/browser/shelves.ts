// A team with a common and a public library, and the steps that the tests of libraries share.
import { beforeAll, vi } from 'vitest';
import { ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { useTeamBrowser } from './team.ts';

// Each test takes many steps, and a loaded machine is several times slower.
vi.setConfig({ testTimeout: 180_000 });

export const SALES = `Region,Item,Sold,Amount
North,Bolt,2026-01-05,10.00
South,Hinge,2026-01-20,25.50
North,Latch,2026-02-03,30.00
South,Washer,2026-03-01,4.25
`;

export const NOTEBOOK = `fanfold: 1
title: Sales of a region
note: What **one region** sold since a day.
files:
  SALES: sales.csv
transactions:
  - name: REGIONAL
    file: SALES
    selection: Region = AREA AND Sold >= SINCE AND Amount >= LEAST
    worksheet:
      - { field: AREA, define: A10, input: true, default: North }
      - { field: SINCE, define: D, input: true, default: 2026-01-01 }
      - { field: LEAST, define: N5.2, input: true, default: 0 }
      - { field: Item, seq: 1 }
      - { field: Sold, seq: 2 }
      - { field: Amount, seq: 3 }
`;

function librarySteps(tab) {
  const { page, button } = tab;
  const dialog = page.locator('dialog[open]').last();
  return {
    ...tab,
    dialog,
    press: (name) => dialog.getByRole('button', { name, exact: true }).click(),
    closed: () => page.locator('dialog').waitFor({ state: 'detached' }),
    says: (text) => eventually(() => page.locator('#toasts').innerText()).toContain(text),
    badge: (text) => eventually(() => page.locator('.save-state').innerText()).toContain(text),
    menu: async (name, entry) => (await button(name).click(), tab.choose(entry)),
    retitle: async (title) => (await page.getByLabel('Title of the notebook').fill(title), tab.saved()),
    /** The items of the sales on the pages that are drawn. */
    items: async () =>
      (await page.locator('.sheet[data-report] > span').allInnerTexts())
        .join(' ')
        .match(/Bolt|Hinge|Latch|Washer|Rivet/g),
  };
}

/** Ann and Ben are members of `sales`, Cy is not, and Root fills `forms`. */
export function useShelves() {
  const team = useTeamBrowser();
  beforeAll(async () => {
    await team.addUser('root', { administrator: true });
    for (const [name, fullName] of [
      ['ann', 'Ann Ames'],
      ['ben', 'Ben Best'],
      ['cy', ''],
    ])
      await team.addUser(name, { fullName });
    const root = await team.as('root');
    await ok(root.post('libraries', { name: 'sales', kind: 'common', description: 'Reports of the sales team.' }));
    await ok(root.post('libraries', { name: 'forms', kind: 'public' }));
    for (const name of ['ann', 'ben']) await ok(root.put(`libraries/sales/members/user/${name}`));
  });
  const routeOf = (place) => `libraries/${place.replace('/', '/notebooks/')}`;
  team.visit = async (...rest) => librarySteps(await team.open(...rest));
  team.read = async (user, place, more = '') => ok((await team.as(user)).get(routeOf(place) + more));
  /** Saves `LIBRARY/NAME` by the API, over whatever is there. `csv: null` stores no data. */
  team.put = async (user, place, { text = NOTEBOOK, csv = SALES, more = '' } = {}) => {
    const [client, form] = [await team.as(user), new FormData()];
    form.set('notebook', new Blob([text]));
    if (csv) form.set('file.SALES', new Blob([csv]));
    const { etag } = await (await client.get(`${routeOf(place)}/info`)).json();
    return ok(client.put(routeOf(place) + more, form, etag ? { 'If-Match': etag } : { 'If-None-Match': '*' }));
  };
  return team;
}
