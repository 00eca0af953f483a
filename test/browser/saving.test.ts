import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import {
  downloadReport,
  fromMenu,
  goHome,
  openSales,
  ORDERS,
  reload,
  retitle,
  SALES,
  stored,
  titleBox,
  typeOver,
} from './orders.ts';
import { eventually, useBrowser } from './page.ts';
import { PRICES, ROWS, withFileSteps } from './user-files.ts';

const { open, serverUrl } = useBrowser();
const MARCH = 'REGION,DAY,QTY,PRICE\nEast,2025-03-01,9,1.00\n';

async function restore(tab, reason) {
  await fromMenu(tab, 'Earlier versions');
  await tab.button(reason).first().click();
  await tab.button('Restore this version').click();
  await tab.page.locator('dialog').waitFor({ state: 'detached' });
  await tab.settled();
}

test('a sample is stored with its first keystroke, and not before', async () => {
  const tab = await open();
  await tab.opens(() => tab.page.locator('.samples a').first().click());
  expect(await stored(tab, 'notebooks')).toEqual([]);
  await titleBox(tab).press('End');
  await titleBox(tab).press('!');
  await tab.page.locator('.save-state', { hasText: 'Saved' }).waitFor();
  await reload(tab);
  await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['The Larkwater fleet!', 'Zephyros']));
});

test('an edit made at the very moment that a save ends is saved too', async () => {
  const tab = await openSales(await open());
  await tab.page.evaluate(() => {
    const { session } = document.querySelector('ff-notebook');
    const append = (line) => session.replace('a comment', { ...session.content, text: session.content.text + line });
    const unsubscribe = session.subscribe(
      () => session.saver.state.is === 'saved' && (unsubscribe(), append('# two\n')),
    );
    append('# one\n');
  });
  await eventually(async () => (await stored(tab, 'notebooks'))[0].text).toBe(`${SALES}# one\n# two\n`);
});

test('a late edit to a notebook that was left is saved, and does not disturb the open one', async () => {
  const tab = await openSales(await open());
  const left = await tab.page.evaluateHandle(() => document.querySelector('ff-notebook').session);
  await goHome(tab);
  await tab.dropTable({ 'march.csv': MARCH });
  await left.evaluate(async (session) => {
    session.replace('a comment', { ...session.content, text: `${session.content.text}# late\n` });
    await Promise.all([session.saver.save(), session.runner.settled()]);
  });
  expect((await stored(tab, 'notebooks')).map(({ text }) => text)).toContain(`${SALES}# late\n`);
  expect((await downloadReport(tab, 'CSV')).bytes.toString()).toBe(MARCH);
});

test('a text that is not YAML is saved, reopens as source, and runs once it is mended', async () => {
  const tab = await openSales(await open());
  const broken = SALES.replace('[SUM] }', '[SUM }');
  await tab.button('Source').click();
  await typeOver(tab, '.source', broken);
  await tab
    .button(/^Line \d+/)
    .first()
    .waitFor();
  await tab.saved();
  await reload(tab);
  expect(await tab.text()).toBe(broken);
  expect(await tab.button('Source').isDisabled()).toBe(true);

  await typeOver(tab, '.source', SALES.replace('title: Sales', 'title: Mended'));
  await tab.button('Source').click();
  await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['Mended', '1,000.10']));
});

test('data that is dropped along with a broken notebook is kept', async () => {
  const tab = await openSales(await open(), `${SALES}oops: [`);
  await reload(tab);
  await typeOver(tab, '.source', SALES);
  await tab.button('Source').click();
  await eventually(tab.reportTexts).toContain('1,000.10');
});

test('undo and redo span cells and data', async () => {
  const tab = await openSales(await open());
  await retitle(tab, 'Big sales');
  const titled = await tab.text();
  await typeOver(tab, '.selection-cell', 'QTY > 3');
  const selected = await tab.text();
  await tab.drop({ 'orders.csv': MARCH });
  await eventually(tab.reportTexts).toContain('East');

  await tab.page.keyboard.press('ControlOrMeta+z');
  await eventually(tab.reportTexts).toContain('South');
  expect(await tab.text()).toBe(selected);
  await tab.page.keyboard.press('ControlOrMeta+z');
  await eventually(() => tab.page.locator('.selection-cell .cm-content').textContent()).toBe('QTY > 0');
  await tab.button('Undo the title').click();
  expect(await tab.text()).toBe(SALES);
  await tab.page.keyboard.press('ControlOrMeta+Shift+z');
  await tab.saved();
  await reload(tab);
  expect(await tab.text()).toBe(titled);
});

describe('versions', () => {
  test('a kept one can be restored, and so can what it replaced', async () => {
    const tab = await openSales(await open());
    await retitle(tab, 'First');
    await tab.page.keyboard.press('ControlOrMeta+s');
    await tab.page.getByText('Kept this version.').waitFor();
    await retitle(tab, 'Second');
    await restore(tab, /Kept by you/);
    expect(await titleBox(tab).inputValue()).toBe('First');
    await restore(tab, /Before a restore/);
    expect(await titleBox(tab).inputValue()).toBe('Second');
  });

  test('replaced data and a large deletion can be brought back after a reload', async () => {
    const tab = await openSales(await open());
    await tab.drop({ 'orders.csv': MARCH });
    await eventually(tab.reportTexts).toContain('East');
    await tab.saved();
    await tab.button('Source').click();
    await typeOver(tab, '.source', 'fanfold: 1');
    await tab.saved();
    await reload(tab);
    await restore(tab, /Before a large deletion/);
    await eventually(tab.reportTexts).toContain('East');
    await restore(tab, /Before its data changed/);
    await eventually(tab.reportTexts).toContain('1,000.10');
  });
});

describe('the bin', () => {
  async function purge(tab, title) {
    await fromMenu(tab, 'Move to the bin', `Actions for ${title}`);
    await tab.page.getByText('Bin (1)').click();
    await tab.button(`Delete ${title} for good`).click();
    await tab.button('Delete for good').click();
    await tab.page.locator('.bin').waitFor({ state: 'detached' });
  }

  test('gives a notebook back whole', async () => {
    const tab = await openSales(await open());
    await fromMenu(tab, 'Move to the bin');
    await tab.page.getByText('Bin (1)').click();
    expect(await tab.page.locator('.notebooks a').count()).toBe(0);
    await tab.button('Restore Sales').click();
    await tab.page.locator('.notebooks a').click();
    await eventually(tab.reportTexts).toContain('1,000.10');
  });

  test('purges data only with the last notebook that has it', async () => {
    const tab = await openSales(await open());
    await goHome(tab);
    await fromMenu(tab, 'Make a copy', 'Actions for Sales');
    await tab.button('Actions for Sales (copy)').waitFor();
    await purge(tab, 'Sales');
    expect(await stored(tab, 'chunks')).toHaveLength(1);
    await purge(tab, 'Sales (copy)');
    for (const table of ['notebooks', 'versions', 'data', 'chunks']) expect(await stored(tab, table)).toEqual([]);
  });

  test('an edit in a tab that still has a purged notebook stores it again, with its data', async () => {
    const tab = await openSales(await open());
    await purge(await tab.another(), 'Sales');
    await retitle(tab, 'Still wanted');
    await reload(tab);
    await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['Still wanted', '1,000.10']));
  });
});

describe('two tabs', () => {
  /** Tabs that hear nothing of each other, as when one is frozen, and that have both been edited. */
  async function inConflict() {
    const prepare = (context) => context.addInitScript(() => (BroadcastChannel.prototype.postMessage = () => {}));
    const first = await openSales(await open({ prepare }));
    const second = await first.another(first.page.url());
    await second.settled();
    await retitle(first, 'Theirs');
    await titleBox(second).clear();
    await titleBox(second).pressSequentially('Mine');
    await second.page.getByRole('alert').getByText('Another tab changed this notebook').waitFor();
    return second;
  }
  const titlesIn = async (tab, table) => (await stored(tab, table)).map(({ text }) => /title: (.*)/.exec(text)?.[1]);

  test('a tab with nothing unsaved follows the other', async () => {
    const first = await openSales(await open());
    const second = await first.another(first.page.url());
    await second.settled();
    await first.drop({ 'orders.csv': MARCH });
    await eventually(second.reportTexts).toContain('East');
    await retitle(second, 'From the second');
    await eventually(first.reportTexts).toContain('From the second');
  });

  test.each([
    ["Keep this tab's", 'Mine', 'Theirs'],
    ["Take the other tab's", 'Theirs', 'Mine'],
  ])('a conflict overwrites nothing, and "%s" keeps the other side as a version', async (choice, winner, loser) => {
    const tab = await inConflict();
    await eventually(() => titlesIn(tab, 'versions')).toEqual(['Sales', 'Mine']);
    expect(await titlesIn(tab, 'notebooks')).toEqual(['Theirs']);
    await tab.button(choice).click();
    await tab.saved();
    expect(await titleBox(tab).inputValue()).toBe(winner);
    expect(await titlesIn(tab, 'notebooks')).toEqual([winner]);
    expect(await titlesIn(tab, 'versions')).toContain(loser);
  });

  test('data dropped during a conflict survives leaving it unresolved', async () => {
    const tab = await inConflict();
    await tab.drop({ 'orders.csv': MARCH });
    await eventually(tab.reportTexts).toContain('East');
    await goHome(tab);
    await tab.page.reload();
    await tab.opens(() => tab.page.locator('.notebooks a').click());
    await restore(tab, /two tabs/);
    await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['Mine', 'East']));
  });
});

test('a full quota says so, offers an export, guards leaving, and saves once there is room', async () => {
  let limit;
  const prepare = async (context) => {
    // The browser remembers how much room it last saw, so the limit must come before the first write.
    const devtools = await context.newCDPSession(await context.newPage());
    limit = (quotaSize) => devtools.send('Storage.overrideQuotaForOrigin', { origin: serverUrl(), quotaSize });
    await limit(300_000);
  };
  const tab = await open({ prepare });
  // Random, since the browser compresses what it stores.
  const large = ORDERS + Array.from({ length: 4000 }, () => `${randomBytes(100).toString('hex')},,0,0\n`).join('');
  await tab.openNotebook(SALES, { 'orders.csv': large });
  await tab.page.getByRole('alert').getByText('storage is full').waitFor();
  expect(await tab.page.locator('.save-state').textContent()).toContain('Not saved');
  await eventually(tab.reportTexts).toContain('1,000.10');

  const { bytes } = await tab.download(() => tab.button('Export with its data').click());
  expect(Buffer.from(unzipSync(bytes)['orders.csv']).equals(Buffer.from(large))).toBe(true);
  await tab.page.getByRole('link', { name: /^Fanfold/ }).click();
  await tab.button('Stay').click();

  await limit(2 ** 30);
  await tab.button('Try again').click();
  await tab.saved();
  await reload(tab);
  await eventually(tab.reportTexts).toContain('1,000.10');
});

/** Opens a tab on what an earlier release stored. */
function openStoreOf(release) {
  const fixture = JSON.parse(readFileSync(new URL(`store-version-${release}.json`, import.meta.url), 'utf8'));
  const prepare = async (context) => {
    const page = await context.newPage();
    await page.goto(`${serverUrl()}/api/health`);
    await page.evaluate(async ({ name, version, stores }) => {
      const decoded = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      const bytesOf = (given) => {
        if (typeof given === 'string') return new TextEncoder().encode(given).buffer;
        return given.Uint8Array ? decoded(given.Uint8Array) : decoded(given.ArrayBuffer).buffer;
      };
      const request = indexedDB.open(name, version);
      request.onupgradeneeded = () => {
        for (const [table, { options, indexes, records }] of Object.entries(stores)) {
          const store = request.result.createObjectStore(table, options);
          for (const index of indexes) store.createIndex(index, index);
          for (const record of records)
            store.add(record.bytes && table !== 'userFiles' ? { ...record, bytes: bytesOf(record.bytes) } : record);
        }
      };
      await new Promise((resolve, reject) => Object.assign(request, { onsuccess: resolve, onerror: reject }));
      request.result.close();
    }, fixture);
    await page.close();
  };
  return open({ prepare, expected: /Failed to load resource.*404/ });
}

test('a store that was written by version 1 opens, and takes user files', async () => {
  const tab = await openStoreOf(1);
  await tab.page.getByText('Bin (1)').waitFor();
  expect(await tab.page.locator('html').getAttribute('data-theme')).toBe('dark');
  await tab.opens(() => tab.page.locator('.notebooks a', { hasText: 'Stock' }).click());
  await eventually(tab.reportTexts).toContain('rope');
  expect(await tab.reportTexts()).not.toContain('flare');
  expect(await tab.button('File STOCK').getAttribute('aria-expanded')).toBe('false');
  await restore(tab, /Kept by you/);
  await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['Old stock', 'flare']));
  const files = withFileSteps(tab);
  await files.upload('PRICES', PRICES, 'browser');
  await eventually(files.records).toEqual(ROWS);
});

test('a store that was written by version 2 opens, with a user file, its log and its undo', async () => {
  const tab = withFileSteps(await openStoreOf(2));
  await tab.opens(() => tab.page.locator('.notebooks a', { hasText: 'Keeping' }).click());
  await eventually(tab.reportTexts).toContain('Pump');
  await tab.toList();
  await tab.page.getByRole('link', { name: 'PRICES' }).click();
  await eventually(tab.records).toEqual([...ROWS, '4 D4 Pump 1.50']);
  await tab.button('Undo…').click();
  await tab.press('Undo it');
  await eventually(tab.records).toEqual(ROWS);
  await tab.opens(() => tab.menu('Actions for PRICES', 'Open its log'));
  await eventually(tab.reportTexts).toEqual(expect.arrayContaining(['append', 'Pump', 'undo']));
});
