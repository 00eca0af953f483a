import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { fanfold } from '../../support/command.ts';
import { png } from '../../support/picture.ts';
import { notebookText, NOW } from '../../support/run.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';

const FILE = 'fanfoldSite: 1\nlayout: { title: [{ text: From the file }], pageFooter: [{ text: File footer }] }\n';
const STORED = `fanfoldSite: 1 # ours
layout:
  title:
    - { line: 1, column: 1, logo: acme.png, length: 6 }
    - { line: 1, column: 9, text: Acme Ltd }
`;
const logos = { 'acme.png': `data:image/png;base64,${png(200, 0, 0).toString('base64')}` };

onBothStores((engine) => {
  const team = useTeam({ engine, args: ({ folder }) => ['--site', join(folder({ 'site.yaml': FILE }), 'site.yaml')] });
  let root, ann;
  const report = () => ok(ann.post('render', notebookText('TOWN\nBonn\n')));
  beforeAll(async () => {
    await team.addUser('root', { administrator: true });
    await team.addUser('ann');
    [root, ann] = [await team.as('root'), await team.as('ann')];
  });

  test('a preview stores nothing', async () => {
    expect(await ok(root.post('site/preview?format=text', { text: STORED, logos }))).toMatch(
      /Acme Ltd.*Aberdeen.*File footer/s,
    );
    expect(await ok(root.post('site/preview?format=pdf', { text: STORED, logos }))).toContain('/Subtype /Image');
    expect(await report()).toContain('From the file');
  });

  test.each([
    [{ text: STORED }, { line: 4, message: expect.stringContaining('No logo acme.png') }],
    [{ text: STORED.replace('acme.png', '../site.yaml'), logos }, { message: expect.stringContaining('No logo') }],
    [
      { text: STORED, logos: { 'acme.png': 'data:image/png;base64,AAAA' } },
      { message: expect.stringContaining('PNG') },
    ],
    [{ text: `${STORED}#${'x'.repeat(2 ** 22)}`, logos }, { code: 'limit' }],
    [{ text: '' }, { severity: 'error' }],
  ])('faulty site %# is neither shown nor stored', async (draft, fault) => {
    for (const response of [await root.put('site/stored', draft), await root.post('site/preview', draft)])
      expect(await response.json()).toMatchObject({ status: 422, diagnostics: [fault] });
  });

  test("the stored site goes before the file's key by key, from the next run on", async () => {
    const unused = { ...logos, 'unused.png': logos['acme.png'] };
    const stored = await ok(root.put('site/stored', { text: STORED, logos: unused }, { 'If-Match': '"none"' }));
    expect(stored).toMatchObject({ text: STORED, changedBy: 'root', fileKeys: ['title', 'pageFooter'] });
    expect(stored.logos).toEqual(logos);
    expect(await report()).toMatch(/^\s*Acme Ltd.*Bonn.*File footer/s);
    expect((await ok(ann.get('site'))).layout).toMatchObject({
      title: [{ logo: logos['acme.png'] }, {}],
      pageFooter: [{}],
    });
    expect((await root.put('site/stored', { text: FILE }, { 'If-Match': '"none"' })).status).toBe(412);
    expect((await root.delete('site/stored', undefined, { 'If-Match': '"none"' })).status).toBe(412);
  });

  test('a stored notebook prints the same bytes on the command line', async () => {
    await ok(ann.put('libraries/~/notebooks/towns', notebookText('TOWN\nBonn\n'), { 'If-None-Match': '*' }));
    const served = await ann.get(`libraries/~/notebooks/towns/render?format=pdf&now=${NOW}`);
    const flags = [...team.flags, '--site', 'site.yaml', '--format', 'pdf', '--now', NOW];
    const local = await fanfold(['run', 'towns', '--library', '~', '--user', 'ann', ...flags], {
      cwd: team.folder({ 'site.yaml': FILE }),
    });
    expect(local.stdout).toContain('/Subtype /Image');
    expect(local.bytes.equals(Buffer.from(await served.arrayBuffer()))).toBe(true);
  });

  test('the command shows, previews, sets and removes it, and keeps a logo that is already stored', async () => {
    const { stdout } = await team.admin(['site', 'show']);
    expect(stdout).toBe(STORED);
    const cwd = team.folder({
      'new.yaml': stdout.replace('Acme Ltd', 'Acme plc'),
      'bad.yaml': stdout.replace('title', 'titel'),
    });
    expect((await team.admin(['site', 'preview', 'new.yaml'], { cwd })).stdout).toMatch(/Acme plc.*Aberdeen/s);
    expect(await team.admin(['site', 'set', 'bad.yaml'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^bad.yaml:3:3: /),
    });
    expect(await team.admin(['site', 'set', 'new.yaml'], { cwd })).toMatchObject({ status: 0 });
    expect(await report()).toContain('Acme plc');
    await team.admin(['site', 'remove']);
    expect(await report()).toContain('From the file');
    expect((await ok(root.get('audit?action=site.*'))).entries.map(({ action }) => action)).toEqual([
      'site.remove',
      'site.set',
      'site.set',
    ]);
  });
});
