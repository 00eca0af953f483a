// A team with a file of parts, and the steps that the tests of maintenance share.
import { beforeAll } from 'vitest';
import { ok } from '../support/team.ts';
import { editingSteps } from './editing.ts';
import { eventually } from './page.ts';
import { useTeamBrowser } from './team.ts';

export const PARTS = ['B1,Bolt,North,2.50,40', 'H1,Hinge,South,10.00,5', 'L1,Latch,North,30.00,0'];
const FORMATS = { CODE: 'A6', NAME: 'A12', STORE: 'A8', PRICE: 'N4.2', STOCK: 'N4' };

export function csvOf(rows) {
  return [Object.keys(FORMATS).join(), ...rows, ''].join('\n');
}

/** `rules` has further keys for some fields' rows. */
export function notebookOf(file, keys = {}, rules = {}) {
  const worksheet = Object.keys(FORMATS).map((field, i) => ({ field, seq: i + 1, ...rules[field] }));
  const transactions = [{ name: 'KEEP', file: 'PARTS', worksheet, ...keys }];
  return { fanfold: 1, files: { PARTS: file }, transactions };
}

export function formSteps(tab) {
  const panel = tab.page.locator('ff-maintenance');
  const texts = async (selector) => (await panel.locator(selector).allInnerTexts()).map((text) => text.trim());
  return {
    ...editingSteps(tab),
    panel,
    texts,
    box: (name) => panel.getByRole('textbox', { name, exact: true }),
    /** Both count from 1. */
    at: (row, column) => panel.locator(`ff-sheet-grid [aria-rowindex="${row + 1}"] [aria-colindex="${column + 1}"]`),
    push: (name) => panel.getByRole('button', { name, exact: true }).click(),
    shows: (text) => eventually(() => panel.innerText()).toContain(text),
    async paste(text) {
      await tab.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await tab.page.keyboard.press('Control+v');
    },
  };
}

/** The owner has the files, and the clerk has none. */
export function useParts(options) {
  const team = useTeamBrowser(options);
  let made = 0;
  beforeAll(async () => {
    await team.addUser('owner', { administrator: true });
    await team.addUser('clerk');
    team.owner = await team.as('owner');
  });
  const post = (route, notebook, order) => {
    const form = new FormData();
    form.set('notebook', new Blob([JSON.stringify(notebook)]));
    if (order) form.set('order', JSON.stringify(order));
    return ok(team.owner.post(route, form));
  };
  /** Makes a user file, and gives the keys by which a notebook names it. */
  team.parts = async (rows = PARTS) => {
    const name = `PARTS${++made}`;
    const fields = Object.entries(FORMATS).map(([name, format]) => ({ name, format, unique: name === 'CODE' }));
    await ok(team.owner.post(`user-files/~/${name}`, { fields }));
    await ok(team.owner.post(`user-files/~/${name}/upload?mode=append&fileName=parts.csv`, new Blob([csvOf(rows)])));
    return { userFile: name };
  };
  team.rows = async (file) => (await post('render?format=csv', notebookOf(file))).trim().split(/\r?\n/).slice(1);
  /** A change by somebody else, to the records with these codes. */
  team.meanwhile = (file, maintenance, ...records) =>
    post('apply', notebookOf(file, { maintenance }), { records: records.map((values) => ({ values })) });
  team.form = async (notebook, more) => {
    const tab = await team.open('owner', '#/', more);
    await tab.openNotebook(JSON.stringify(notebook));
    return formSteps(tab);
  };
  return team;
}
