// Drives the built notebook in a real Chromium: one server and one browser a test file, and a fresh profile a test.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { ROOT, startServer } from '../support/command.ts';
import { launchBrowser } from './chromium.js';

/** Long, because a wait ends as soon as its state is reached, and a loaded machine is slow. */
const TIMEOUT_MS = 30_000;
const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');

/** `expect.poll` with the patience of the other waits: `await eventually(tab.text).toContain('sum')`. */
export function eventually(read) {
  return expect.poll(read, { timeout: TIMEOUT_MS, interval: 25 });
}

/** The steps that a test takes in one tab. Files are given as `{ name: text or bytes }`. */
function stepsOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });

  /** Waits until the open notebook has run its latest edit and drawn the outcome. */
  const settled = () =>
    page.waitForFunction(() => {
      const notebook = document.querySelector('ff-notebook');
      if (!notebook) return false;
      const { runner, content } = notebook.session;
      const isDrawing = [notebook, ...notebook.querySelectorAll('*')].some((element) => element.isUpdatePending);
      const isRunning = runner.checkedText !== content.text || runner.pending.size > 0;
      const hasPages = [...notebook.querySelectorAll('ff-pages')].every((pages) => {
        const sheets = [...pages.querySelectorAll('.sheet')];
        return sheets.length > 0 && sheets.every(({ dataset }) => dataset.report === pages.report.id);
      });
      return !isRunning && !isDrawing && hasPages && !document.querySelector('ff-report[aria-busy=true]');
    });

  const drop = (files) =>
    page.evaluate(
      (entries) => {
        const dataTransfer = new DataTransfer();
        for (const [name, base64] of entries) {
          const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
          dataTransfer.items.add(new File([bytes], name));
        }
        for (const type of ['dragover', 'drop'])
          document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
      },
      Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]),
    );

  /** Takes a step that opens another notebook, and waits until that has the named files and has run. */
  const opens = async (step, names = []) => {
    const before = await page.evaluate(() => document.querySelector('ff-notebook')?.session.id);
    await step();
    await page.waitForFunction(
      ([id, count]) => {
        const session = document.querySelector('ff-notebook')?.session;
        if (!session || session.id === id || document.querySelector('ff-app[aria-busy=true]')) return false;
        return Object.keys(session.content.data).length >= count;
      },
      [before, names.length],
    );
    await settled();
  };

  return {
    page,
    button,
    settled,
    drop,
    opens,
    /** Drops tables on the start page, and waits for the first one's report. */
    async dropTable(files) {
      await opens(() => drop(files), Object.keys(files));
      await page.locator('.sheet[data-report]').first().waitFor();
      await settled();
    },
    openNotebook: (yaml, data = {}) => opens(() => drop({ 'test.fanfold.yaml': yaml, ...data }), Object.keys(data)),
    /** Answers the file picker that `step` opens. */
    async pick(step, files) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), step()]);
      await chooser.setFiles(
        Object.entries(files).map(([name, content]) => ({
          name,
          mimeType: 'text/plain',
          buffer: Buffer.from(content),
        })),
      );
    },
    /** Chooses an entry of the menu that is open. */
    choose: (label) => page.locator('.menu button', { hasText: label }).first().click(),
    saved: () => page.waitForFunction(() => document.querySelector('ff-notebook')?.session.saver.state.is === 'saved'),
    /** The notebook's YAML. */
    text: () => page.evaluate(() => document.querySelector('ff-notebook').session.content.text),
    /** The texts on the drawn pages of the nth report, in order, without blanks around them. */
    reportTexts: (nth = 0) =>
      page.evaluate(
        (index) =>
          [...(document.querySelectorAll('ff-report')[index]?.querySelectorAll('.sheet[data-report] > *') ?? [])]
            .map((element) => element.textContent.trim())
            .filter(Boolean),
        nth,
      ),
    /** The file that `step` downloads: `{ name, bytes }`. */
    async download(step) {
      const [download] = await Promise.all([page.waitForEvent('download'), step()]);
      return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
    },
    /** What axe-core finds serious or critical, a line each. */
    async axe() {
      // The page's policy forbids a script tag, but does not bind the debugger.
      await page.evaluate(await readFile(AXE, 'utf8'));
      const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id}: ${target} ${failureSummary}`));
    },
  };
}

/**
 * Call once, at the top of a test file. `open` gives the steps of a tab on the start page, in a fresh profile; its
 * `another()` gives a second tab in the same profile. A console error, an uncaught error or a request to another host
 * fails the test, unless it matches `expected`. `prepare(context)` runs before the page loads. The service worker,
 * which fetches the whole build, is only let in by `offline: true`. With a `team`, its server is used.
 */
export function useBrowser(team) {
  let [server, browser, contexts, faults] = [undefined, undefined, [], []];

  beforeAll(async () => {
    [server, browser] = await Promise.all([
      team ? undefined : startServer(['--exits', join(ROOT, 'datasets/demo/exits')]),
      launchBrowser(),
    ]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));
  afterEach(async () => {
    const found = [...faults];
    await Promise.all(contexts.map((context) => context.close()));
    [contexts, faults] = [[], []];
    expect(found).toEqual([]);
  });

  async function open({ url = `${(team ?? server).url}/`, expected, prepare, offline = false, ...options } = {}) {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 900 },
      colorScheme: 'light',
      locale: 'en-US',
      reducedMotion: 'reduce',
      permissions: ['clipboard-read', 'clipboard-write'],
      serviceWorkers: offline ? 'allow' : 'block',
      ...options,
    });
    contexts.push(context);
    context.setDefaultTimeout(TIMEOUT_MS);
    const fault = (text) => expected?.test(text) || faults.push(text);
    context.on('console', (message) => message.type() === 'error' && fault(`console: ${message.text()}`));
    context.on('weberror', (error) => fault(`uncaught: ${error.error().stack}`));
    context.on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol !== 'data:' && origin !== new URL(url).origin) fault(`another host: ${request.url()}`);
    });
    await prepare?.(context);
    const another = async (address = url) => {
      const page = await context.newPage();
      await page.goto(address);
      await page.locator('ff-start, ff-notebook, ff-screen').waitFor({ state: 'attached' });
      return { ...stepsOf(page), context, another };
    };
    return another();
  }

  return { open, serverUrl: () => (team ?? server).url };
}
