// Runs every fenced example of the manual, page by page and in order. `-t docs/files.md` runs one page.
//
// pages/NAME.ts may export, as its default, what the examples of docs/NAME.md take for granted:
//   files    Contents by path, beside those in files/ and datasets/demo
//   before   A script, or a function of the desk, that runs first. A function may return one that cleans up
//   within   The notebook that its fragments of YAML are put into, in place of files/sales.fanfold.yaml
//   serve    The flags of the server that starts for a curl, if the page has run no `fanfold serve`
//   typed    What a command that asks is told
//   replace  Real texts, or functions of the desk that give them, for texts in the examples
//   blocks   By a text that a block holds, its check in place of the usual one: see checks.ts
//   notRun   By a text that a command or another block holds, the reason why no test can run it
import { existsSync, readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { scratchFolders } from '../support/scratch.ts';
import { BY_LANGUAGE } from './checks.ts';
import { Desk } from './desk.ts';
import { PAGES } from './markdown.ts';

vi.setConfig({ maxConcurrency: 2, testTimeout: 240_000 });

const folder = scratchFolders();
const settingsFile = (name) => new URL(`pages/${name}.ts`, import.meta.url);
const withExamples = PAGES.filter((page) => page.all('code').length > 0);

async function settingsOf({ name }) {
  return existsSync(settingsFile(name)) ? (await import(`./pages/${name}.ts`)).default : {};
}

function checkOf({ lang, text }, { blocks = {}, notRun = {} }) {
  const own = Object.keys(blocks).find((part) => text.includes(part));
  if (own) return blocks[own];
  const isScript = lang === 'sh' || lang === 'console';
  if (!isScript && Object.keys(notRun).some((part) => text.includes(part))) return undefined;
  return BY_LANGUAGE[lang] ?? (() => expect.unreachable('Give the block a check, or list it under notRun.'));
}

for (const page of withExamples) {
  const settings = await settingsOf(page);
  test.concurrent(page.path, async () => {
    const examples = page.all('code');
    const parts = Object.keys({ ...settings.blocks, ...settings.notRun });
    const unused = parts.filter((part) => !examples.some(({ text }) => text.includes(part)));
    expect(unused, 'Settings for examples that are gone').toEqual([]);

    const desk = new Desk(folder(), settings);
    let cleanUp;
    try {
      if (typeof settings.before === 'string') await desk.run(settings.before);
      else cleanUp = await settings.before?.(desk);
      for (const example of examples) {
        try {
          await checkOf(example, settings)?.(desk, example.text);
        } catch (error) {
          error.message = `In the example that starts "${example.text.split('\n')[0]}": ${error.message}`;
          throw error;
        }
      }
    } finally {
      await desk.close();
      if (typeof cleanUp === 'function') await cleanUp();
    }
  });
}

test('every file of settings is for a page with examples', () => {
  const names = withExamples.map(({ name }) => `${name}.ts`);
  expect(readdirSync(new URL('pages', import.meta.url)).filter((name) => !names.includes(name))).toEqual([]);
});
