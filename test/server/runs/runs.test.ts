import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { unpackFrame, screenFrames } from '../../../layouts/index.ts';
import { fanfold } from '../../support/command.ts';
import { ok, onBothStores } from '../../support/team.ts';
import { form, notebook, ORDERS, refusal, UP_TO, useScene } from './scene.ts';

const WHO = { worksheet: ['*USER', '*USER-NAME', '*GROUP', '*DEVICE'].map((field, i) => ({ field, seq: i + 1 })) };
const ONE = { csv: 'A\n1\n' };

onBothStores((engine) => {
  const team = useScene(engine);
  const csv = (client, name, query = '') => client.get(`${team.at(name)}/render?format=csv&${query}`);
  const stored = (command, name, ...more) => team.command(command, name, '--library', 'sales', ...more);

  describe('over HTTP', () => {
    test('the last saved version runs, or the one asked for, and never a draft', async () => {
      const bob = await team.as('bob');
      const { etag } = await ok(bob.get(`${team.at('orders')}/info`));
      await ok(bob.put(`${team.at('orders')}/draft`, notebook(), { 'If-Match': etag }));
      expect(await ok(csv(bob, 'orders'))).toBe('ID\n1\n2\n');
      expect(await ok(csv(bob, 'orders', 'version=1'))).toBe('ID\n6\n');
      expect(await ok(csv(bob, 'orders', 'narrow=ID > 1'))).toBe('ID\n2\n');
      expect(await refusal(csv(bob, 'orders', 'version=9'))).toMatch(/^404 unknown-version/);
      expect(await refusal(csv(bob, 'orders', 'version=draft'))).toMatch(/^400 bad-query/);
      expect(await refusal(bob.post('render?version=1', notebook({}, ONE)))).toMatch(/^400 bad-query/);
    });

    test("limits are the runner's, apart for a login and a token", async () => {
      const [online, batch] = [await team.as('ann'), await team.token('ann')];
      expect(await refusal(csv(online, 'orders', 'input.LAST=4'))).toBe(
        '422 profile-limit: T finds 4 records, more than the online limit of 3 records in the profile of ann. Narrow the selection.',
      );
      expect(await ok(csv(batch, 'orders', 'input.LAST=4'))).toBe('ID\n1\n2\n3\n4\n');
      expect(await refusal(csv(batch, 'orders', 'input.LAST=6'))).toContain('the batch limit of 5 records');
      expect(await refusal(online.post('render', notebook({}, { csv: ORDERS })))).toContain('limit of 3 records');
      expect(await refusal(online.get(`${team.at('orders')}/render?format=xlsx`))).toContain('not allow Excel output');
    });

    test('a changed profile holds from the next request, in check, generate and on the screen too', async () => {
      await team.addUser('cy');
      const [cy, text] = [await team.as('cy'), notebook({ logic: 'IF A = 2 THEN REJECT' }, ONE)];
      const frames = screenFrames((await cy.post('render?format=screen', text)).body);
      expect(unpackFrame((await frames.next()).value)).toMatchObject({ pages: 1 });
      const profile = { modes: { logic: false, prototypes: false }, destinations: { screen: false } };
      await ok((await team.as('root')).patch('users/cy', { profile }));
      expect(await ok(cy.post('check', text))).toMatchObject({ ok: false, diagnostics: [{ code: 'profile-forbids' }] });
      expect(await refusal(cy.post('generate', notebook({}, ONE)))).toContain('not allow prototype programs');
      expect(await refusal(cy.post('render?format=screen', notebook({}, ONE)))).toContain('reports on the screen');
    });

    test("the system variables are the caller's", async () => {
      const who = async (client) => (await ok(client.post('render?format=csv', notebook(WHO, ONE)))).split('\n')[1];
      expect(await who(await team.as('ann'))).toBe('ann,Ann Lee,east,PC');
      expect(await who(await team.token('bob'))).toBe('bob,bob,,BATCH');
    });

    test('the data folder is no way round grants', async () => {
      const [bob, root, text] = [await team.as('bob'), await team.as('root'), notebook({}, 'staff.csv')];
      expect(await ok(root.post('render?format=csv', text))).toBe('NAME\nKim\n');
      const refused = await refusal(bob.post('render', text));
      expect(refused).toContain("does not allow paths in the server's data folder");
      expect(await refusal(bob.post('render', notebook({}, 'other.csv')))).toBe(refused.replace('staff', 'other'));
      await team.save('bob', 'by-bob', text);
      await team.save('root', 'by-root', text);
      expect(await refusal(csv(bob, 'by-bob'))).toMatch(/^422 forbidden-path: No data is stored for staff.csv/);
      expect(await ok(csv(bob, 'by-root'))).toBe('NAME\nKim\n');
      await team.addUser('di', { profile: { modes: { dataPaths: true } } });
      expect(await ok((await team.as('di')).post('render?format=csv', text))).toBe('NAME\nKim\n');
    });

    test('an execute-only notebook takes data only where it has none, and quotes none of its text', async () => {
      await team.save('bob', 'sealed', notebook(UP_TO), { 'orders.csv': ORDERS }, '?executeOnly=true');
      await team.save('bob', 'blank', notebook(UP_TO), {}, '?executeOnly=true');
      const ann = await team.as('ann');
      const send = (name, parts) => ann.post(`${team.at(name)}/render?format=csv`, form(parts));
      expect(await ok(send('blank', { 'file.F': 'ID\n2\n' }))).toBe('ID\n2\n');
      for (const parts of [{ 'file.F': 'ID\n2\n' }, { 'logo.orders.csv': 'ID\n2\n' }, { 'change.1.ID': '9' }])
        expect(await refusal(send('sealed', parts))).toMatch(/^403 locked/);
      const failed = await (await csv(ann, 'sealed', 'input.LAST=6')).text();
      expect(failed).toContain('limit of 3 records');
      expect(failed).not.toMatch(/excerpt|worksheet/);
    });

    test('each run is in the audit trail, and a failed one in the error log and the metrics', async () => {
      const ann = await team.as('ann');
      await ok(csv(ann, 'orders', 'input.LAST=1'));
      const entry = await team.last('audit');
      expect(entry).toMatchObject({ user_name: 'ann', action: 'notebook.run', subject: 'sales/orders' });
      expect(JSON.parse(entry.detail)).toEqual({
        outcome: 'done',
        version: 2,
        transaction: 'T',
        format: 'csv',
        mode: 'online',
      });
      await refusal(ann.get(`${team.at('orders')}/render?format=jsonl&input.LAST=6`));
      expect(JSON.parse((await team.last('audit')).detail)).toMatchObject({ outcome: 'failed', code: 'profile-limit' });
      expect(await team.last('errors')).toMatchObject({ user_name: 'ann', code: 'profile-limit', notebook: 'orders' });
      expect(await ok((await team.as('root')).get('metrics'))).toContain(
        'fanfold_runs_total{mode="online",format="jsonl",outcome="failed"} 1\n',
      );
    });

    test('the submit hook can refuse a batch run', async () => {
      expect(await refusal(csv(await team.token('bob'), 'orders', 'input.LAST=0'))).toBe(
        '403 submit-refused: Not orders for bob.',
      );
      expect(JSON.parse((await team.last('audit')).detail)).toMatchObject({ code: 'submit-refused' });
      expect(await ok(csv(await team.as('bob'), 'orders', 'input.LAST=0'))).toBe('ID\n');
    });

    test("a run of exits is its user's alone, and needs the mode unless it is a file's default", async () => {
      const [ann, bob] = [await team.as('ann'), await team.as('bob')];
      const run = `exit-runs/${(await ok(ann.post('exit-runs'))).id}`;
      const batch = { exit: 'pass', place: 'start', fields: [], first: 1, count: 1, columns: [] };
      expect(await refusal(bob.post(run, batch))).toMatch(/^404 unknown-run/);
      await ok(bob.delete(run));
      expect(await ok(ann.post(run, batch))).toMatchObject({ changes: [] });
      await ok(ann.delete(run));
      expect(await refusal(ann.post(run, batch))).toMatch(/^404/);
      await team.addUser('ed', { profile: { modes: { exits: false } } });
      const [ed, root] = [await team.as('ed'), await team.as('root')];
      expect(await refusal(ed.post('exit-runs'))).toMatch(/^403 profile-forbids/);

      const body = form({ file: ORDERS });
      const exits = [{ name: 'pass', place: 'start' }];
      body.append('definition', JSON.stringify({ name: 'WATCHED', kind: 'upload', exits }));
      await ok(root.post('shared-files', body));
      await ok(root.put('shared-files/WATCHED/grants/user/ed', { rights: 'R' }));
      await ok(ed.post('render', notebook({}, { shared: 'WATCHED' })));
      const own = `exit-runs/${(await ok(ed.post('exit-runs'))).id}`;
      await ok(ed.post(own, batch));
      expect(await refusal(ed.post(own, { ...batch, exit: 'other' }))).toMatch(/^403 profile-forbids/);
      await ok(ed.delete(own));
    });
  });

  describe('on the command line', () => {
    test('a stored notebook gives the same bytes as over HTTP', async () => {
      const now = '2026-01-02T03:04:05';
      const served = await (await team.token('ann')).get(`${team.at('orders')}/render?format=pdf&now=${now}`);
      const { bytes, stderr } = await stored('run', 'orders', '--user', 'ann', '--format', 'pdf', '--now', now);
      expect(stderr).toBe('');
      expect(bytes.equals(Buffer.from(await served.arrayBuffer()))).toBe(true);
      expect(await team.last('audit')).toMatchObject({ user_name: 'ann', via: 'command', subject: 'sales/orders' });
    });

    test('count and check take a version and a user', async () => {
      expect((await stored('count', 'orders', '--notebook-version', '1')).stdout).toBe('1\n');
      expect(await stored('check', 'orders')).toMatchObject({ status: 0, stdout: 'orders: ok\n' });
      const over = await stored('count', 'orders', '--user', 'ann', '--input', 'LAST=6');
      expect(over).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringContaining('batch limit of 5 records'),
      });
      expect(await team.last('errors')).toMatchObject({ source: 'command', user_name: 'ann', library: 'sales' });
    });

    test('the data folder and the submit hook are named by flags', async () => {
      await team.save('root', 'staff', notebook({}, 'staff.csv'));
      expect((await stored('run', 'staff', '--format', 'csv', '--data', team.folders.data)).stdout).toBe('NAME\nKim\n');
      const refused = await stored('run', 'orders', '--input', 'LAST=0', '--hooks', team.folders.hooks);
      expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('Not orders for local.') });
    });

    test("a local notebook reads a shared file with the user's grants and the file's profile", async () => {
      const root = await team.as('root');
      const definition = { name: 'ORDERS', kind: 'upload', options: { destinations: { json: false } } };
      const body = form({ file: ORDERS });
      body.append('definition', JSON.stringify(definition));
      await ok(root.post('shared-files', body));
      await ok(root.put('shared-files/ORDERS/grants/user/ann', { rights: 'R' }));
      const text = notebook({ selection: 'CLERK = *USER', worksheet: [{ field: 'ID', seq: 1 }] }, { shared: 'ORDERS' });
      const path = join(team.folder({ 'mine.fanfold.yaml': text }), 'mine.fanfold.yaml');
      const run = (user, format) => team.command('run', path, '--user', user, '--format', format);
      expect((await run('ann', 'csv')).stdout).toBe('ID\n1\n3\n5\n');
      expect((await run('ann', 'json')).stderr).toContain('The profile of the file ORDERS does not allow JSON output.');
      expect((await run('bob', 'csv')).stderr).toContain('There is no shared file ORDERS that you may read.');
      expect(await team.command('check', path)).toMatchObject({ status: 0 });
    });

    if (engine !== 'sqlite') return;
    test.each([
      [['run', 'orders', '--library', 'sales', '--user', 'nobody'], 1, 'There is no user nobody'],
      [['run', 'order', '--library', 'sales'], 1, 'Did you mean orders?'],
      [['run', 'orders', '--library', '~bob', '--user', 'ann'], 1, 'There is no library ~bob'],
      [['run', 'orders', '--notebook-version', '1'], 2, 'Name its library with --library'],
      [['check', 'orders', '--library', 'sales', '--remember'], 2, 'cannot go with --library'],
    ])('%j is refused', async (args, status, words) => {
      expect(await team.command(...args)).toMatchObject({ status, stderr: expect.stringContaining(words) });
    });

    test('no run makes a store', async () => {
      const cwd = team.folder({ 'orders.csv': ORDERS });
      expect((await fanfold(['count', 'orders.csv', '--home', 'none'], { cwd })).stdout).toBe('6\n');
      const { stderr } = await fanfold(['run', 'orders', '--library', 'sales', '--home', 'none'], { cwd });
      expect(stderr).toContain('There is no store at');
      expect(existsSync(join(cwd, 'none'))).toBe(false);
    });
  });
});
