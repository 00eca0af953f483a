import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkNotebook, parseNotebook } from '../../server/index.ts';
import { unmarked, withPosition } from '../core/marked.ts';
import { fanfold, startServer } from '../support/command.ts';
import { png } from '../support/picture.ts';
import { notebookText, NOW, report } from '../support/run.ts';
import { scratchFolders } from '../support/scratch.ts';

const folderWith = scratchFolders();
const DATA = 'TOWN\nBonn\n';
const SITE = `fanfoldSite: 1
layout:
  look: ledger
  title:
    - { line: 1, column: 1, logo: acme.png, length: 6, height: 2 }
    - { line: 1, column: 9, text: Acme Ltd }
  pageFooter:
    - { text: "Sheet {*PAGE-NUMBER}" }
`;
const siteFolder = (text = SITE) =>
  folderWith({ 'site.yaml': text, 'acme.png': png(200, 0, 0), 'n.fanfold.yaml': notebookText(DATA) });

test("each key of the site's layout stands where a notebook has none of its own", async () => {
  const site = join(siteFolder(), 'site.yaml');
  expect(await (await report(DATA, {}, { site })).text()).toMatch(/Acme Ltd.*Bonn.*Sheet 1/s);
  const own = await (await report(DATA, { layout: { title: [{ text: 'Mine' }] } }, { site })).text();
  expect(own).toMatch(/^Mine.*Sheet 1/s);
  expect(own).not.toContain('Acme');
});

test('the command and the server print the same bytes, and the server tells the site with its logo inside', async () => {
  const cwd = siteFolder();
  const { url, stop } = await startServer(['--site', 'site.yaml'], { cwd });
  onTestFinished(() => stop());
  const local = await fanfold(['run', 'n.fanfold.yaml', '--site', 'site.yaml', '--format', 'pdf', '--now', NOW], {
    cwd,
  });
  const served = await fetch(`${url}/api/v1/render?format=pdf&now=${NOW}`, {
    method: 'POST',
    body: notebookText(DATA),
  });
  expect(local.stdout).toContain('/Subtype /Image');
  expect(Buffer.from(await served.arrayBuffer()).equals(local.bytes)).toBe(true);
  const { layout } = await (await fetch(`${url}/api/v1/site`)).json();
  expect(layout.title[0].logo).toBe(`data:image/png;base64,${png(200, 0, 0).toString('base64')}`);
});

test.each([
  ['run', 'n.fanfold.yaml'],
  ['check', 'n.fanfold.yaml'],
  ['serve', '--port', '0'],
])('%s stops at a faulty site file', async (...call) => {
  const { status, stderr } = await fanfold([...call, '--site', 'site.yaml'], {
    cwd: siteFolder(SITE.replace('ledger', 'leger')),
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^site\.yaml:3:9: error bad-value: .*Did you mean ledger\?/),
  ]);
});

test.each([
  ['«layout: ledger»', 'starts with fanfoldSite: 1'],
  ['fanfoldSite: «2»', 'a newer release'],
  ['fanfoldSite: 1\n«look»: ledger', 'Put it under layout'],
  ['fanfoldSite: 1\nlayout: { «list»: [] }', 'belongs in a notebook'],
  ['fanfoldSite: 1\nlayout: { «titel»: [] }', 'Did you mean title?'],
  ['fanfoldSite: 1\nlayout: { title: [{ field: «TOWN» }] }', 'not the field TOWN'],
  ['fanfoldSite: 1\nlayout: { title: [{ logo: «acne.png» }] }', 'Did you mean acme.png?'],
  ['fanfoldSite: 1\nlayout: { title: [{ logo: «site.yaml» }] }', 'PNG'],
  ['fanfoldSite: 1\nlayout: { title: [{ text: Hello }, { column: «3», text: B }] }', 'overlap'],
])('a fault is located in the site file: %s', async (marked, words) => {
  const site = join(siteFolder(unmarked(marked)), 'site.yaml');
  const faults = await checkNotebook(parseNotebook(notebookText(DATA)), { site });
  expect(faults).toMatchObject([{ file: site, message: expect.stringContaining(words) }]);
  expect(withPosition(unmarked(marked), faults[0])).toBe(marked);
});
