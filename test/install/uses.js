// What a user does with the package, once it is installed in a folder.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { extractText } from 'unpdf';
import { launchBrowser } from '../browser/chromium.js';
import { startHostPage } from '../support/host-page.js';
import { node, npm, withServer } from './commands.js';
import { CONSUMER } from './consumer.js';

const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const COMMAND = 'node_modules/fanfold/dist/bin/fanfold.js';
const DEMO = 'node_modules/fanfold/datasets/demo';
const SAMPLE = `${DEMO}/samples/09-inputs.fanfold.yaml`;
const STRICT = '--noEmit --strict --skipLibCheck --noUncheckedIndexedAccess --exactOptionalPropertyTypes';

async function expectSplitPdf(path) {
  const { text } = await extractText(new Uint8Array(readFileSync(path)), { mergePages: true });
  assert.match(text, /Yachts for a party.*Morska Vila/s);
}

async function withPage(use) {
  const browser = await launchBrowser();
  try {
    const [page, faults] = [await browser.newPage(), []];
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => faults.push(error.message));
    await use(page);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

function compiles(resolution) {
  return (folder) => {
    writeFileSync(join(folder, 'consumer.ts'), CONSUMER);
    node(folder, TSC, ...`${STRICT} --target es2022 ${resolution} consumer.ts`.split(' '));
  };
}

export const USES = {
  async 'the command prints a PDF'(folder) {
    npm(folder, 'exec', '--no', '--', 'fanfold', 'run', SAMPLE, '--input', 'HARBOUR=Split', '-o', 'split.pdf');
    await expectSplitPdf(join(folder, 'split.pdf'));
    assert.match(node(folder, COMMAND, 'run', SAMPLE, '--input', 'HARBOUR=Split'), /Morska Vila/);
  },

  async 'the library prints a PDF'(folder) {
    const program = `
      import { writeFile } from 'node:fs/promises';
      import { loadNotebook, renderResult, runTransaction } from 'fanfold';
      import 'fanfold/prototype';
      const result = await runTransaction(await loadNotebook('${SAMPLE}'), { inputs: { HARBOUR: 'Split' } });
      await writeFile('library.pdf', (await renderResult(result, { format: 'pdf' })).body);
      console.log((await result.toArquero()).numRows(), result.toArrow().numRows);`;
    writeFileSync(join(folder, 'program.js'), program);
    assert.equal(node(folder, 'program.js'), '5 5\n');
    await expectSplitPdf(join(folder, 'library.pdf'));
  },

  'strict TypeScript compiles, with nodenext': compiles('--module nodenext'),
  'strict TypeScript compiles, for a bundler': compiles('--module esnext --moduleResolution bundler'),

  'the server prints every sample as a PDF': (folder) =>
    withServer(folder, COMMAND, ['--exits', `${DEMO}/exits`], async (url) => {
      const notebooks = `${url}/api/v1/libraries/samples/notebooks`;
      const samples = await (await fetch(notebooks)).json();
      assert.ok(samples.length > 40);
      for (const { name } of samples) {
        const text = await (await fetch(`${notebooks}/${name}/render?format=pdf`)).text();
        assert.match(text.slice(0, 500), /^%PDF-/, `${name}: ${text.slice(0, 500)}`);
      }
    }),

  'the notebook runs a sample in the browser': (folder) =>
    withServer(folder, COMMAND, [], (url) =>
      withPage(async (page) => {
        await page.goto(`${url}/#/sample/09-inputs`);
        await page.locator('.sheet[data-report]', { hasText: 'Lefkada' }).first().waitFor();
      }),
    ),

  async "another origin's page embeds a report"(folder) {
    const host = await startHostPage();
    const show = (url) =>
      withPage(async (page) => {
        host.body = `<script type="module" src="${url}/fanfold-report.js"></script>
          <fanfold-report library="samples" notebook="09-inputs" inputs='{"HARBOUR": "Split"}'></fanfold-report>`;
        await page.goto(host.origin);
        await page.frameLocator('iframe').getByText('Morska Vila').waitFor();
        const exported = createRequire(join(folder, 'package.json')).resolve('fanfold/element');
        assert.equal(await (await fetch(`${url}/fanfold-report.js`)).text(), readFileSync(exported, 'utf8'));
      });
    await withServer(folder, COMMAND, ['--embed-origins', host.origin], show).finally(host.stop);
  },
};
