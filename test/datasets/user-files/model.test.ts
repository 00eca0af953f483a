import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { storeShelf } from '../../../server/user-files/store-shelf.ts';
import { launchBrowser } from '../../browser/chromium.js';
import { onBothStores, useStore } from '../../support/team.ts';
import { checkModel } from './model.ts';

/** A run in which everything was refused would match the model too. */
const OUTCOMES = [
  ...['add', 'append', 'update'].flatMap((kind) => [`${kind} done`, `${kind} problems`]),
  ...['update conflicts', 'delete done', 'delete conflicts', 'undo done', 'undo nothing-to-undo'],
].sort();

onBothStores((engine) => {
  const place = useStore(engine);
  test('random adds, updates, deletes and undos match a plain model', async () => {
    expect(Object.keys(await checkModel(storeShelf(place.caller))).sort()).toEqual(OUTCOMES);
  });
});

test('in IndexedDB, random adds, updates, deletes and undos match a plain model', async () => {
  const entry = fileURLToPath(new URL('model-in-page.ts', import.meta.url));
  const settings = { write: false, minify: false, lib: { entry, formats: ['iife'], name: 'model' } };
  const [{ output }] = await build({ configFile: false, logLevel: 'error', build: settings });
  const server = createServer((_, response) => response.end('<!doctype html>')).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.addScriptTag({ content: output[0].code });
  expect(Object.keys(await page.evaluate(() => globalThis.checkModel())).sort()).toEqual(OUTCOMES);
});
