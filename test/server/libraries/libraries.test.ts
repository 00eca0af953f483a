import { writeFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { ok, onBothStores } from '../../support/team.ts';
import { expectProblem, form } from '../requests.ts';
import { at, NEW, orders, ORDERS, sha256, useShelf, withData } from './shelf.ts';

const names = (list) => list.map((each) => each.name);
const codes = ({ diagnostics }) => diagnostics.map(({ severity, code }) => `${severity} ${code}`);
const bytesOf = async (responding) => new Uint8Array(await (await responding).arrayBuffer());

onBothStores((engine) => {
  let data;
  const team = useShelf({ engine, args: ({ folder }) => ['--data', (data ??= folder({ 'live.csv': ORDERS }))] });

  describe('libraries', () => {
    it('shows each user their own, those that they are a member of, and the public ones', async () => {
      const seen = async (user) => (await ok(user.get('libraries'))).map(({ name, mayWrite }) => [name, mayWrite]);
      expect(await seen(team.bob)).toEqual([
        ['forms', false],
        ['sales', true],
        ['~bob', true],
        ['samples', false],
      ]);
      expect(await seen(team.eve)).toEqual([
        ['forms', false],
        ['~eve', true],
        ['samples', false],
      ]);
      await expectProblem(await team.eve.get('libraries/sales/notebooks'), 404, 'unknown-library');
      await expectProblem(await team.ann.put(at('forms/mine'), orders(), NEW), 403, 'read-only');
      await expectProblem(await team.root.put(at('samples/mine'), orders(), NEW), 403, 'read-only');
    });

    it('refuses a taken or unsafe name, and members where there are none', async () => {
      const { root } = team;
      for (const name of ['SALES', 'Samples'])
        await expectProblem(await root.post('libraries', { name, kind: 'common' }), 409, 'name-taken');
      await expectProblem(await root.post('libraries', { name: '~ann', kind: 'common' }), 400, 'bad-name');
      await expectProblem(await root.put('libraries/~ann/members/user/bob'), 409, 'private-library');
      await expectProblem(await root.put('libraries/forms/members/user/bob'), 409, 'public-library');
      await expectProblem(await root.put('libraries/sales/members/user/nobody'), 404, 'unknown-user');
    });

    it('keeps notebooks and members through a rename, and neither through a deletion', async () => {
      const { root, eve } = team;
      const csv = `${ORDERS}West,1.11\n`;
      await ok(root.post('libraries', { name: 'old', kind: 'common' }));
      await ok(root.put('libraries/old/members/user/EVE'));
      await eve.create('old/orders', withData(orders(), csv));
      expect(await ok(root.patch('libraries/old', { name: 'New' }))).toMatchObject({ name: 'New', notebooks: 1 });
      expect(await eve.nets('new/orders')).toEqual(['10.50', '10.00']);
      expect((await expectProblem(await root.delete('libraries/new'), 409, 'not-empty')).detail).toContain(
        '1 notebook',
      );
      expect(await team.holds(csv)).toBe(true);
      await ok(root.delete('libraries/new?contents=delete'));
      expect(await team.holds(csv)).toBe(false);
      await ok(root.post('libraries', { name: 'new', kind: 'common' }));
      expect(await ok(root.get('libraries/new/members'))).toEqual([]);
    });
  });

  describe('keeping and saving', () => {
    it('runs the last saved version, whatever the draft holds', async () => {
      const { ann, bob } = team;
      expect(await ann.create('sales/run')).toMatchObject({
        version: 1,
        owner: 'ann',
        title: 'Orders',
        diagnostics: [],
        data: [{ path: 'orders.csv', hash: sha256(ORDERS), size: ORDERS.length }],
      });
      const kept = await ok(bob.write('sales/run', 'files: [orders.csv', '/draft'));
      expect(kept).toMatchObject({ version: 1, draft: { keptBy: 'bob', errors: 1 }, data: [{ path: 'orders.csv' }] });
      expect(await ann.read('sales/run')).toMatchObject({ shown: 'draft', text: 'files: [orders.csv' });
      expect(await ann.nets('sales/run')).toEqual(['10.50', '10.00']);
      expect(await ok(bob.write('sales/run', orders({ selection: 'NET < LEAST' })))).toMatchObject({
        version: 2,
        draft: null,
      });
      expect([await ann.nets('sales/run'), await ann.nets('sales/run', '&version=1')]).toEqual([
        ['4.00'],
        ['10.50', '10.00'],
      ]);
    });

    it('saves nothing that fails against its data', async () => {
      const refusal = await team.ann.put(at('~/bad'), withData(orders({ selection: 'NETT > 1' })), NEW);
      expect((await expectProblem(refusal, 422, 'unknown-field')).diagnostics[0]).toMatchObject({
        line: 12,
        fix: 'NET',
      });
      await expectProblem(await team.ann.get(at('~/bad')), 404, 'unknown-notebook');
    });

    it('overwrites nothing that the writer has not seen', async () => {
      const { ann, bob } = team;
      const { etag } = await ann.create('sales/stale');
      for (const rest of ['', '/draft']) {
        for (const headers of [{}, { 'If-Match': '*' }, { ...NEW, 'If-Match': etag }])
          await expectProblem(await bob.put(at('sales/stale', rest), orders(), headers), 428, 'needs-condition');
        await expectProblem(await bob.put(at('sales/STALE', rest), orders(), NEW), 412, 'name-taken');
      }
      const kept = await bob.put(at('sales/stale', '/draft'), orders({ title: 'Bob' }), { 'If-Match': `W/${etag}` });
      expect(kept.headers.get('ETag')).toBe((await ok(kept)).etag);
      const old = { 'If-Match': etag };
      await expectProblem(await ann.put(at('sales/stale'), orders(), old), 412, 'stale');
      await expectProblem(await ann.delete(at('sales/stale', '/draft'), undefined, old), 412, 'stale');
      await expectProblem(await ann.delete(at('sales/stale'), undefined, old), 412, 'stale');
      await expectProblem(await ann.put(at('sales/gone'), orders(), old), 412, 'stale');
      expect((await ann.read('sales/stale')).text).toBe(orders({ title: 'Bob' }));
    });

    it('hides a draft from those who cannot write, and frees its data when it is discarded', async () => {
      const { root, eve } = team;
      const csv = `${ORDERS}Draft,2.22\n`;
      await root.create('forms/unsaved', withData(), '/draft');
      await root.create('forms/saved');
      await ok(root.write('forms/saved', withData(orders({ title: 'Soon' }), csv), '/draft'));
      expect(names(await ok(eve.get('libraries/forms/notebooks')))).toEqual(['saved']);
      expect(await ok(eve.get('libraries/forms'))).toMatchObject({ notebooks: 1 });
      expect(await eve.read('forms/saved')).toMatchObject({ shown: 1, title: 'Orders', draft: null });
      for (const rest of ['?version=draft', '/diff?to=draft', '/download?version=draft'])
        await expectProblem(await eve.get(at('forms/saved', rest)), 404, 'no-draft');
      await expectProblem(await eve.get(at('forms/saved', `/data/${sha256(csv)}`)), 404, 'unknown-data');
      await expectProblem(await eve.get(at('forms/unsaved')), 404, 'no-version');
      const discard = async (address) => root.delete(at(address, '/draft'), undefined, await root.tag(address));
      await expectProblem(await discard('forms/unsaved'), 409, 'only-draft');
      expect(await ok(discard('forms/saved'))).toMatchObject({ version: 1, draft: null });
      expect(await team.holds(csv)).toBe(false);
    });

    it('keeps the text as it was sent', async () => {
      const text = orders({ title: 'Übersicht 📈' }).replaceAll('\n', '\r\n');
      await team.ann.create('~/Größe', withData(text));
      const response = await team.ann.get(at('~/größe', '/download'));
      expect(response.headers.get('Content-Disposition')).toContain("UTF-8''Gr%C3%B6%C3%9Fe.fanfold.yaml");
      expect(await response.text()).toBe(text);
    });

    it.each([
      ['no body', '', 400, 'bad-request'],
      ['a stray part', form({ notebook: orders(), other: 'x' }), 400, 'bad-request'],
      ['an unknown file', form({ notebook: orders(), 'file.ORDER': 'x' }), 400, 'bad-request'],
      ['hashes that are no JSON', form({ notebook: orders(), data: '[' }), 400, 'bad-request'],
      ['a NUL', `${orders()}# \0`, 400, 'bad-value'],
      ['another encoding', Buffer.from('title: \xe4', 'latin1'), 422, 'bad-encoding'],
      ['a cut-off bundle', Buffer.from('PK\x03\x04abc'), 422, 'bad-bundle'],
    ])('refuses %s, even as a draft', async (_, body, status, code) => {
      await expectProblem(await team.ann.put(at('~/refused', '/draft'), body, NEW), status, code);
    });
  });

  describe('data', () => {
    it("takes a hash only from the notebook's own versions", async () => {
      const { ann, eve } = team;
      const second = `${ORDERS}East,7.00\n`;
      const byHash = (csv) => form({ notebook: orders(), data: JSON.stringify({ 'orders.csv': sha256(csv) }) });
      await ann.create('~/hashes');
      await ok(ann.write('~/hashes', withData(orders(), second)));
      await ok(ann.write('~/hashes', byHash(ORDERS)));
      expect(await ann.nets('~/hashes')).toEqual(['10.50', '10.00']);
      expect(await ann.read('~/hashes', `/data/${sha256(second)}`)).toBe(second);
      await expectProblem(await eve.put(at('~/theirs'), byHash(second), NEW), 422, 'unknown-data');
      await eve.create('~/own');
      await expectProblem(await eve.get(at('~/own', `/data/${sha256(second)}`)), 404, 'unknown-data');
    });

    it('passes through a bundle, even with a path that leads out of one', async () => {
      const { ann } = team;
      const text = orders({ path: '../März 100%.csv # exported' });
      await ann.create(
        '~/out',
        form({ notebook: [text, 'n'], [`data.${encodeURIComponent('../März 100%.csv')}`]: [ORDERS, 'x'] }),
      );
      const entries = unzipSync(await bytesOf(ann.get(at('~/out', '/download?format=bundle'))));
      expect(Object.keys(entries)).toEqual(['out.fanfold.yaml', 'data/März 100%.csv']);
      expect(Buffer.from(entries['out.fanfold.yaml']).toString()).toBe(
        orders({ path: '"data/März 100%.csv" # exported' }),
      );
      const saved = await ann.create('~/in', zipSync({ ...entries, 'stray.txt': new Uint8Array(1) }));
      expect(codes(saved)).toEqual(['warning unused-data']);
      expect(await ann.nets('~/in')).toEqual(['10.50', '10.00']);
    });

    it('saves a template without its data, for a run to bring its own', async () => {
      const saved = await team.ann.create('sales/template', withData(), '?data=none');
      expect([saved.data, codes(saved)]).toEqual([[], ['warning no-data']]);
      expect(await team.bob.read('sales/template', '/outline')).toMatchObject({ needs: ['ORDERS'] });
      const run = team.bob.post(
        at('sales/template', '/render?format=json'),
        form({ 'file.ORDERS': [ORDERS, 'x.csv'] }),
      );
      expect((await ok(run)).count).toBe(2);
    });

    it('stores no template that would still have records in its text', async () => {
      const { ann } = team;
      const text = orders({ path: `{ csv: ${JSON.stringify(ORDERS)} }` });
      await expectProblem(await ann.put(at('sales/inline', '?data=none'), text, NEW), 422, 'records-in-text');
      await ann.create('~/inline', text);
      const copy = { library: 'sales', name: 'inline', data: false };
      await expectProblem(await ann.post(at('~/inline', '/copy'), copy), 422, 'records-in-text');
      expect((await ann.get(at('sales/inline', '/info'))).status).toBe(404);
    });

    it.each([
      ['syntax', orders({ selection: 'NET >=' })],
      ['unknown-file', orders({ more: '    link: { file: NONE, from: A, to: B }' })],
      ['bad-value', orders().replace('default: 5', 'default: five')],
      ['unknown-field', orders({ selection: '"*NOTHING = 1"' })],
      ['duplicate-name', orders().replace('field: NET, seq: 2', 'field: LEAST, define: A1')],
    ])('refuses a template with a fault that no data mends: %s', async (code, text) => {
      await expectProblem(await team.ann.put(at('~/faulty'), text, NEW), 422, code);
    });

    it("reaches the data folder only in an administrator's version, and lets nobody cut it off", async () => {
      const { root, ann } = team;
      const text = orders({ path: 'live.csv' });
      expect(codes(await ann.create('~/live', text))).toEqual(['warning no-data']);
      await expectProblem(await ann.get(at('~/live', '/render')), 422, 'forbidden-path');
      expect(codes(await root.create('sales/live', text))).toEqual([]);
      await expectProblem(await ann.write('sales/live', text), 403, 'forbidden-path');
      expect(await ann.nets('sales/live')).toEqual(['10.50', '10.00']);
      await ok(ann.post(at('sales/live', '/copy'), { library: '~', name: 'live-copy' }));
      await expectProblem(await ann.get(at('~/live-copy', '/render')), 422, 'forbidden-path');
    });

    it("does not open the data folder to a user's paths when an administrator copies or restores them", async () => {
      const { root, ann } = team;
      await ann.create('sales/asking', orders({ path: 'live.csv' }));
      await ok(root.post(at('sales/asking', '/copy'), { library: 'forms', name: 'asking' }));
      await ok(root.post(at('sales/asking', '/versions/1/restore'), {}, await root.tag('sales/asking')));
      for (const address of ['sales/asking', 'forms/asking'])
        await expectProblem(await ann.get(at(address, '/render')), 422, 'forbidden-path');
      await ok(root.write('sales/asking', orders({ path: 'live.csv' })));
      await ok(root.post(at('sales/asking', '/copy'), { library: 'forms', name: 'given' }));
      expect(await ann.nets('forms/given')).toEqual(['10.50', '10.00']);
    });
  });

  describe('versions', () => {
    it('lists, compares and restores them', async () => {
      const { ann, bob } = team;
      await ann.create('sales/past');
      await ok(bob.write('sales/past', withData(orders({ title: 'Later' }), `${ORDERS}East,7.00\n`), '?comment=April'));
      expect(await ann.read('sales/past', '/diff')).toEqual({
        from: 1,
        to: 2,
        patch: expect.stringMatching(
          /^--- 1\/past.fanfold.yaml\n\+\+\+ 2\/.*\n@@ .*\n fanfold: 1\n-title: Orders\n\+title: Later\n/,
        ),
        data: [{ path: 'orders.csv', change: 'changed' }],
      });
      expect((await ann.read('sales/past', '/diff?to=1')).data).toEqual([{ path: 'orders.csv', change: 'added' }]);
      await ok(bob.write('sales/past', 'half done', '/draft'));
      const restore = async (body) =>
        ann.post(at('sales/past', '/versions/1/restore'), body, await ann.tag('sales/past'));
      await expectProblem(await restore({}), 409, 'has-draft');
      await ok(restore({ discardDraft: true }));
      expect(
        (await ann.read('sales/past', '/versions')).map((each) => [each.version, each.savedBy, each.comment]),
      ).toEqual([
        [3, 'ann', 'Restored version 1'],
        [2, 'bob', 'April'],
        [1, 'ann', null],
      ]);
      expect(await ann.read('sales/past', '/diff?from=1')).toMatchObject({ patch: '', data: [] });
      await expectProblem(await ann.get(at('sales/past', '?version=4')), 404, 'unknown-version');
      await expectProblem(await ann.get(at('sales/past', '?version=last')), 400, 'bad-query');
    });
  });

  describe('managing notebooks', () => {
    it('searches all that a user may see, but not the files of what they may only run', async () => {
      const { ann, bob, eve } = team;
      const text = orders({ title: 'Ärger im Quartal', path: 'payroll.csv', more: 'note: For the BOARD' });
      await ann.create('sales/secret', withData(text), '?executeOnly=true');
      const found = async (user, q) => names(await ok(user.get(`notebooks?q=${encodeURIComponent(q)}`)));
      expect([await found(bob, 'board ärger'), await found(bob, 'board other'), await found(eve, 'board')]).toEqual([
        ['secret'],
        [],
        [],
      ]);
      expect([await found(ann, 'payroll'), await found(bob, 'payroll'), await found(bob, 'Quart%')]).toEqual([
        ['secret'],
        [],
        [],
      ]);
    });

    it("tells a run's inputs of an execute-only notebook, and nothing else", async () => {
      const { ann, bob } = team;
      await ann.create(
        'sales/sealed',
        withData(orders({ more: '  - { name: AGAIN, file: BIG }' })),
        '?executeOnly=true',
      );
      const inputs = [{ name: 'LEAST', format: 'N3.2', default: '5', heading: null }];
      const outline = await ok((await team.token('bob', ['run'])).get(at('sales/sealed', '/outline')));
      expect(outline.transactions).toMatchObject([
        { name: 'BIG', inputs },
        { name: 'AGAIN', inputs },
      ]);
      expect(JSON.stringify(outline)).not.toMatch(/orders\.csv|NET/);
      for (const rest of ['', '/download', '/versions', '/diff', '/status', `/data/${sha256(ORDERS)}`])
        await expectProblem(await bob.get(at('sales/sealed', rest)), 403, 'execute-only');
      await expectProblem(
        await bob.post(at('sales/sealed', '/copy'), { library: '~', name: 'x' }),
        403,
        'execute-only',
      );
      await expectProblem(await bob.write('sales/sealed', orders()), 403, 'execute-only');
    });

    it('copies a version with or without its data', async () => {
      const { root, eve } = team;
      await root.create('forms/model');
      const copy = (body) => eve.post(at('forms/model', '/copy'), { library: '~', ...body });
      expect(await ok(copy({ name: 'full' }))).toMatchObject({ library: '~eve', owner: 'eve', version: 1 });
      expect(await eve.nets('~/full')).toEqual(['10.50', '10.00']);
      await ok(copy({ name: 'bare', data: false }));
      expect(await eve.read('~/bare')).toMatchObject({ text: orders(), data: [] });
      await expectProblem(await copy({ name: 'FULL' }), 409, 'name-taken');
      await expectProblem(await copy({ library: 'forms', name: 'x' }), 403, 'read-only');
      const reader = await team.token('eve', ['read']);
      await expectProblem(
        await reader.post(at('forms/model', '/copy'), { library: '~', name: 'y' }),
        403,
        'forbidden-scope',
      );
    });

    it('lets any member rename, and only the owner move, seal or give away', async () => {
      const { ann, bob } = team;
      await ann.create('sales/first');
      await ok(bob.patch(at('sales/first'), { name: 'second' }));
      for (const change of [{ library: '~' }, { owner: 'bob' }, { executeOnly: true }])
        await expectProblem(await bob.patch(at('sales/second'), change), 403, 'forbidden');
      await expectProblem(await bob.write('sales/second', orders(), '?executeOnly=true'), 403, 'forbidden');
      await expectProblem(await ann.patch(at('sales/second'), { owner: 'eve' }), 409, 'not-a-member');
      await ok(ann.patch(at('sales/second'), { owner: 'BOB' }));
      expect(await ok(bob.patch(at('sales/second'), { library: '~' }))).toMatchObject({
        library: '~bob',
        owner: 'bob',
      });
      expect(await bob.read('~/second', '/versions')).toMatchObject([{ savedBy: 'ann' }]);
    });

    it('keeps a deleted notebook whole until its owner purges it', async () => {
      const { ann, bob } = team;
      const csv = `${ORDERS}Trash,9.00\n`;
      await ann.create('sales/bin', withData(orders(), csv));
      const { id } = await ok(bob.delete(at('sales/bin')));
      await expectProblem(await ann.get(at('sales/bin', '/render')), 404, 'unknown-notebook');
      expect(await ok(bob.get('libraries/sales/trash'))).toMatchObject([
        { id, name: 'bin', deletedBy: 'bob', mayPurge: false },
      ]);
      await expectProblem(await bob.delete(`libraries/sales/trash/${id}`), 403, 'forbidden');
      await expectProblem(await bob.post(`libraries/~/trash/${id}/restore`), 404, 'unknown-notebook');
      await bob.create('sales/bin');
      await expectProblem(await ann.post(`libraries/sales/trash/${id}/restore`), 409, 'name-taken');
      await ok(ann.post(`libraries/sales/trash/${id}/restore`, { name: 'back' }));
      expect(await ann.nets('sales/back')).toEqual(['10.50', '10.00', '9.00']);
      await ok(ann.delete(at('sales/back')));
      await ok(ann.delete(`libraries/sales/trash/${id}`));
      expect([await team.holds(csv), await team.holds(ORDERS)]).toEqual([false, true]);
      const trail = await team.store.db
        .selectFrom('audit')
        .select('action')
        .where('subject', '=', 'sales/back')
        .orderBy('id')
        .execute();
      expect(trail.map(({ action }) => action.slice('notebook.'.length))).toEqual([
        'undelete',
        'run',
        'delete',
        'purge',
      ]);
    });
  });

  describe('applications', () => {
    const path = 'libraries/sales/applications/crm';

    it('keeps a link, and spells it out for whoever asks', async () => {
      const { ann, bob } = team;
      const crm = {
        url: 'https://crm.example/c/{id}',
        parameters: [{ name: 'id' }, { name: 'by', default: '*USER', fixed: true }],
      };
      const { etag } = await ok(ann.put(path, crm, NEW));
      expect(await ok(bob.post(`${path}/link`, { values: { ID: 'a/b' } }))).toEqual({
        url: 'https://crm.example/c/a%2Fb?by=bob',
      });
      await ok(bob.put(path, { ...crm, description: 'Customers' }, { 'If-Match': etag }));
      await expectProblem(await ann.put(path, crm, { 'If-Match': etag }), 412, 'stale');
      await expectProblem(await ann.put(`${path}2`, { url: 'javascript:alert(1)' }, NEW), 400, 'bad-value');
      expect(await ok(ann.get('libraries/sales/applications'))).toMatchObject([
        { name: 'crm', description: 'Customers', changedBy: 'bob' },
      ]);
      await ok(ann.delete(path));
      await expectProblem(await ann.get(path), 404, 'unknown-application');
    });
  });

  describe('status reports', () => {
    it('tells how each saved notebook fits its data now, though it remembers no formats itself', async () => {
      const { root } = team;
      await ok(root.post('libraries', { name: 'drift', kind: 'public' }));
      for (const name of ['gone', 'renamed', 'same']) {
        writeFileSync(join(data, `${name}.csv`), ORDERS);
        await root.create(`drift/${name}`, orders({ path: `${name}.csv` }));
      }
      await root.create('drift/template', orders());
      await root.create('drift/unsaved', 'nothing', '/draft');
      rmSync(join(data, 'gone.csv'));
      writeFileSync(join(data, 'renamed.csv'), ORDERS.replace('REGION', 'REGIONS'));
      const report = await ok(root.get('drift?library=drift'));
      expect(report.map((each) => [each.name, each.status, ...codes(each)])).toEqual([
        ['gone', 'stops', 'error missing-file'],
        ['renamed', 'stops', 'error missing-field'],
        ['same', 'ok'],
        ['template', 'no-data', 'warning no-data'],
      ]);
      expect(report[1].diagnostics[0].drift).toMatchObject({ field: 'REGION', rename: 'REGIONS' });
    });
  });
});
