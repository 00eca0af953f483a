import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readPdf } from '../layouts/read-back.ts';
import { ROOT, startServer } from '../support/command.ts';
import { notebookText } from '../support/run.ts';
import { downloadReport } from './orders.ts';
import { useBrowser } from './page.ts';

const { open } = useBrowser();

const cachedFonts = ({ page }) =>
  page.evaluate(async () => {
    const requests = await (await caches.open((await caches.keys())[0])).keys();
    return requests.flatMap(({ url }) => /noto-sans-[a-z]+|Noto\w+|DejaVu|harfbuzz/.exec(url) ?? []).sort();
  });

test("a PDF fetches only the fonts that it needs, the operator's too, and they are kept for offline use", async () => {
  const server = await startServer(['--fonts', join(ROOT, 'node_modules/dejavu-fonts-ttf/ttf')]);
  onTestFinished(() => server.stop());
  const tab = await open({ url: `${server.url}/`, offline: true });
  await tab.page.waitForFunction(() => navigator.serviceWorker.controller);
  expect(await cachedFonts(tab)).toEqual([]);

  const texts = ['שלום עולם', 'ภูเก็ต', '부산', '𝔄'];
  await tab.openNotebook(notebookText(`A\n${texts.join('\n')}\n`, { options: { pdf: { pdfa: true, tagged: true } } }));
  const { bytes } = await downloadReport(tab, 'PDF');
  const [page] = (await readPdf(new Uint8Array(bytes))).pages;
  expect(page.texts.slice(-texts.length).map(({ text }) => text)).toEqual(texts);
  expect(await cachedFonts(tab)).toEqual(['NotoSansKR', 'harfbuzz', 'noto-sans-thai', 'noto-sans-thai']);
});
