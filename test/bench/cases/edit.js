// An edit in the browser, with a million records loaded, until the first page of the new report is painted.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchBrowser } from '../../browser/chromium.js';
import { ROWS, salesFile } from '../sales.js';
import { CALCULATION, DETAIL, notebookText } from '../work.js';

/** Each round selects with another number, so that nothing cached can answer. */
const LEAST = [5, 4, 6, 3, 7, 2, 8];
/** The records that are compared: those of the first page fill it. */
const COMPARED = 30;

async function serve() {
  const command = fileURLToPath(new URL('../../../dist/bin/fanfold.js', import.meta.url));
  const server = spawn(process.execPath, [command, 'serve', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [said] = await once(server.stdout, 'data');
  return { server, url: /http:\S+/.exec(said)[0] };
}

/** Runs in the page: resolves with the time from the next key to the frame after the new first page is in place. */
function untilNewPage() {
  const { document, MutationObserver, requestAnimationFrame, addEventListener } = globalThis;
  const shown = () => document.querySelector('.sheet[data-report]')?.dataset.report;
  const before = shown();
  globalThis.timing = new Promise((resolve) => {
    let start;
    addEventListener('keydown', (event) => (start = event.timeStamp), { once: true, capture: true });
    const observer = new MutationObserver(() => {
      if (shown() === before) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.body, { subtree: true, attributeFilter: ['data-report'] });
  });
}

/** Types and scrolls as a user would, and says how long the page's own thread was held. */
async function longTasks(page) {
  await page.evaluate(() => {
    globalThis.longTasks = [];
    new PerformanceObserver((list) =>
      globalThis.longTasks.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: 'longtask' });
  });
  const text = " AND PRICE > 10 AND REGION NE 'Asia'";
  await page.keyboard.type(text, { delay: 120 });
  await page.waitForSelector('ff-report[aria-busy=false]');
  const turns = 30;
  for (const scroller of ['.pages', '.data-grid']) {
    await page.hover(scroller);
    for (let turn = 0; turn < turns; turn++)
      await page.mouse.wheel(0, turn % 10 ? 240 : 90_000).then(() => page.waitForTimeout(40));
  }
  const found = await page.evaluate(() => globalThis.longTasks);
  const longest = found.length ? `, the longest ${Math.max(...found)} ms: MISSED` : ': met';
  return `Long tasks in ${text.length} keys and ${2 * turns} turns of the wheel: ${found.length}${longest}`;
}

async function notebook(browser, url, data, folder) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(120_000);
  const file = join(folder, 'edit.fanfold.yaml');
  writeFileSync(
    file,
    notebookText(`sales-${ROWS}.csv`, { worksheet: DETAIL, calculation: CALCULATION, selection: 'QTY > 1' }),
  );
  await page.goto(url);
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Choose files' }).click(),
  ]);
  await chooser.setFiles([file, data]);
  await page.waitForSelector('.sheet[data-report]');
  await page.waitForSelector('.save-state.saved');
  await page.getByRole('textbox', { name: 'Selection' }).click();
  await page.keyboard.press('End');
  let [round, figures] = [0, []];
  return {
    page,
    async run() {
      await page.keyboard.press('Shift+ArrowLeft');
      await page.evaluate(untilNewPage);
      await page.keyboard.press(String(LEAST[round++]));
      const wall = await page.evaluate(() => globalThis.timing);
      const count = await page.locator('.funnel li').last().locator('b').textContent();
      const texts = await page.locator('.sheet').first().locator('.ink-plain').allTextContents();
      // A record prints CUSTOMER, ID, DAY, QTY, PRICE and NET in plain type.
      const record = (i) => `${texts[6 * i + 1]} ${texts[6 * i + 5]}`;
      figures = [count, ...Array.from({ length: COMPARED }, (_, i) => record(i))].map((text) =>
        text.replaceAll(',', ''),
      );
      return { wall, cpu: NaN };
    },
    figures: () => figures,
  };
}

/** Arquero in a page of the same browser, on the table that its own reader makes. */
async function arquero(browser, url, data) {
  const page = await browser.newPage();
  const script = join(dirname(createRequire(import.meta.url).resolve('arquero')), '../dist/arquero.min.js');
  await page.route(`${url}/**`, (route) =>
    route.fulfill(
      route.request().url().endsWith('.csv') ? { path: data } : { body: '<!doctype html>', contentType: 'text/html' },
    ),
  );
  await page.goto(`${url}/peer`);
  await page.addScriptTag({ content: readFileSync(script, 'utf8') });
  await page.evaluate(
    async () => void (globalThis.sales = globalThis.aq.fromCSV(await (await fetch('sales.csv')).text())),
  );
  const work = ([least, compared]) => {
    const start = performance.now();
    const sorted = globalThis.sales
      .params({ least })
      .filter('d => d.QTY > least')
      .derive({ NET: 'd => op.round(d.PRICE * 100 * d.QTY * (1 - d.DISCOUNT) + 1e-6) / 100' })
      .orderby('REGION', 'PRODUCT', 'DAY', 'ID');
    const first = sorted.objects({ limit: compared });
    return {
      wall: performance.now() - start,
      figures: [String(sorted.numRows()), ...first.map(({ ID, NET }) => `${ID} ${NET.toFixed(2)}`)],
    };
  };
  let [round, outcome] = [0, undefined];
  return {
    run: async () => ({ wall: (outcome = await page.evaluate(work, [LEAST[round++], COMPARED])).wall, cpu: NaN }),
    figures: () => outcome.figures,
    close: () => page.close(),
  };
}

export default {
  name: 'browser: edit to first page',
  peer: 'plain Arquero',
  atMost: 0.05,
  async prepare(folder) {
    const [data, { server, url }, browser] = [salesFile(folder, ROWS), await serve(), await launchBrowser()];
    const stop = () => browser.close().finally(() => server.kill());
    try {
      const [ours, theirs] = [await notebook(browser, url, data, folder), await arquero(browser, url, data)];
      return [
        {
          ...ours,
          finish: () =>
            theirs
              .close()
              .then(() => longTasks(ours.page))
              .finally(stop),
        },
        theirs,
      ];
    } catch (thrown) {
      await stop();
      throw thrown;
    }
  },
};
