import { buffer } from 'node:stream/consumers';
import { beforeAll, expect, test, vi } from 'vitest';
import { load } from '../../../server/backup/load.ts';
import { rowsOf } from '../../../server/backup/rows.ts';
import { unload } from '../../../server/backup/unload.ts';
import { purge } from '../../../server/user-files/purge.ts';
import { dump } from '../../support/dump.ts';
import { publish } from '../../support/furnish.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';
import { csvOf, MORE, notebookOn, PRICES, refusalOf, upload } from './prices.ts';

const RAISE = { maintenance: 'update-multiple', calculation: 'PRICE = PRICE + 1' };

onBothStores((engine) => {
  const team = useTeam({ engine });
  let [admin, owner, reader] = [];
  const newUser = async (name, options) => {
    await team.addUser(name, options);
    return team.as(name);
  };
  const grant = (name, rights, to = 'user/reader') => ok(owner.put(`user-files/~/${name}/grants/${to}`, { rights }));
  const actionsOn = async (subject) => (await rowsOf(team.store, 'audit', { subject })).map(({ action }) => action);
  beforeAll(async () => {
    admin = await newUser('admin', { administrator: true });
    owner = await newUser('owner');
    reader = await newUser('reader', { groups: ['sales'] });
  });

  test('a file is created from an upload, a description, a layout or an export, and a report reads it', async () => {
    await ok(upload(owner, 'Prices', PRICES, 'unique=CODE&description=List'));
    expect(await csvOf(owner, 'PRICES')).toBe(PRICES);
    expect(await ok(owner.get('user-files/~/prices'))).toMatchObject({
      name: 'Prices',
      owner: 'owner',
      description: 'List',
      status: 'in-use',
      count: 3,
    });
    const fields = [
      { name: 'DAY', format: 'D', required: true },
      { name: 'PLACE', format: 'A30' },
    ];
    expect((await owner.post('user-files/~/VISITS', { fields })).status).toBe(201);
    await ok(owner.post('user-files/~/TRIPS', { like: { userFile: 'VISITS' }, unique: ['day'] }));
    expect(await ok(owner.get('user-files/~/TRIPS'))).toMatchObject({
      count: 0,
      fields: [{ ...fields[0], unique: true }, fields[1]],
    });
    const packed = await (await owner.get('user-files/~/PRICES/pack')).arrayBuffer();
    expect(await ok(reader.put('user-files/~/MINE/pack', packed))).toMatchObject({
      owner: 'reader',
      description: 'List',
    });
    expect(await csvOf(reader, 'MINE')).toBe(PRICES);
  });

  test('an upload takes any format and reading keys, and an append reads as text what the file has as text', async () => {
    await ok(upload(owner, 'DAYS', 'DAY,CODE\n01/02/2026,X1\n', `set=${encodeURIComponent('{"dates":"dmy"}')}`));
    const form = new FormData();
    form.append('file', new Blob(['[{"CODE": "Y2", "DAY": "2026-03-04"}]']), 'days.json');
    await ok(upload(owner, 'DAYS', form, 'mode=append'));
    await ok(upload(owner, 'DAYS', 'DAY,CODE\n2026-05-06,1.50\n', 'mode=append'));
    await ok(upload(owner, 'EXACT'));
    await ok(upload(owner, 'EXACT', MORE.replace('99.00', '9.9e1'), 'mode=append'));
    expect(await csvOf(owner, 'EXACT')).toBe(`${PRICES}D4,Davit,99.00\n`);
    const workbook = await owner.post('render?format=xlsx', notebookOn({ userFile: 'DAYS' }));
    await ok(upload(owner, 'SHEET', await workbook.arrayBuffer(), ''));
    expect(await csvOf(owner, 'SHEET')).toBe('DAY,CODE\n2026-02-01,X1\n2026-03-04,Y2\n2026-05-06,1.50\n');
  });

  test('bad input names its cause and changes nothing', async () => {
    await ok(upload(owner, 'KEPT'));
    const before = await dump(team.store);
    const create = (body) => owner.post('user-files/~/NEW', body);
    for (const [request, words] of [
      [() => upload(owner, 'kept'), /^409 name-taken/],
      [() => upload(owner, 'a*b'), /^400 bad-name/],
      [() => upload(owner, 'NEW', PRICES, 'unique=KODE'), /^422 .*KODE.*CODE/],
      [() => upload(owner, 'NEW', PRICES, 'set=%7B'), /^400 .*JSON/],
      [() => upload(owner, 'NEW', '%PDF-1.7'), /^422 unknown-format/],
      [() => upload(owner, 'KEPT', `${MORE}A1,Again,1.00\n`, 'mode=append'), /^422 repeated-key: Record 2, CODE/],
      [() => upload(owner, 'KEPT', 'CODE,COLOUR\nE5,red\n', 'mode=append'), /^422 .*COLOUR/],
      [() => create({ fields: [{ name: 'A', format: 'Q7' }] }), /^422 .*Q7/],
      [
        () => upload(owner, 'KEPT', `${MORE}E5,Eye,1.00\nF6,Flag,dear\n`, 'mode=append'),
        /^422 bad-value: PRICE .*dear/,
      ],
      [() => create({}), /^400 .*fields or like/],
      [() => create({ like: { userFile: 'KEPD' } }), /^404 unknown-user-file.*KEPT/],
      [() => owner.put('user-files/~/NEW/pack', PRICES), /^422 /],
      [() => owner.post('user-files/~/KEPT/changes', PRICES), /^422 /],
      [() => owner.post('user-files/~/NEW/write', PRICES), /^422 /],
      [() => owner.patch('user-files/~/KEPT', { expires: 'soon' }), /^422 .*soon/],
      [() => owner.delete('user-files/~/KEPT?revision=old'), /^412 stale-revision/],
      [() => owner.put('user-files/~/KEPT/grants/user/reader', { rights: 'RX' }), /^400 bad-rights/],
    ])
      expect(await refusalOf(request())).toMatch(words);
    await ok(upload(owner, 'KEPT', MORE, 'mode=append&dryRun=true'));
    expect(await dump(team.store)).toEqual(before);
  });

  test('a retry with the same key adds once, and another request cannot use the key', async () => {
    await ok(upload(owner, 'ONCE'));
    const append = (csv) => upload(owner, 'ONCE', csv, 'mode=append', { 'Idempotency-Key': 'march' });
    const receipts = await Promise.all([append(MORE), append(MORE)].map(async (each) => (await ok(each)).receipt));
    expect(receipts.map(({ repeated = false }) => repeated).sort()).toEqual([false, true]);
    expect(await refusalOf(append(MORE.replace('D4', 'E5')))).toMatch(/^409 key-reused/);
    expect((await ok(owner.get('user-files/~/ONCE'))).count).toBe(4);
    expect((await ok(owner.get('user-files/receipt?key=march'))).receipt.added).toBe(1);
    expect(await ok(reader.get('user-files/receipt?key=march'))).toEqual({});
  });

  test('undo, clear and delete can be taken back, and the audit trail has each', async () => {
    const [file, count] = ['user-files/~/LIFE', async (responding) => (await ok(responding)).count];
    await ok(upload(owner, 'LIFE'));
    await ok(upload(owner, 'LIFE', MORE, 'mode=append'));
    expect(await count(owner.post(`${file}/undo`))).toBe(3);
    expect(await count(owner.post(`${file}/clear`))).toBe(0);
    expect(await count(owner.post(`${file}/retrieve`))).toBe(3);
    await ok(owner.delete(file));
    expect(await refusalOf(owner.post('render', notebookOn({ userFile: 'LIFE' })))).toMatch(/deleted/);
    await ok(owner.post(`${file}/retrieve`));
    expect(await csvOf(owner, 'LIFE')).toBe(PRICES);
    const ETag = (await owner.get(`${file}/data`)).headers.get('ETag');
    expect((await owner.get(`${file}/data`, { 'If-None-Match': ETag })).status).toBe(304);
    await ok(owner.delete(`${file}?forGood=true`));
    expect((await owner.get(file)).status).toBe(404);
    const actions = ['create', 'append', 'undo', 'clear', 'retrieve', 'delete', 'retrieve', 'read', 'delete'];
    expect((await actionsOn('owner/LIFE')).sort()).toEqual(actions.map((action) => `user-file.${action}`).sort());
  });

  test('without a grant, a file is like one that does not exist', async () => {
    const asks = () =>
      Promise.all(
        [
          reader.get('user-files/owner/SECRET'),
          reader.post('render', notebookOn({ userFile: 'owner/SECRET' })),
          reader.post('render', notebookOn({ userFile: 'owner/SECRET', log: true })),
          reader.post('render', notebookOn({ csv: PRICES }, { destination: { userFile: 'owner/SECRET' } })),
          reader.post('user-files/~/PEEK', { like: { userFile: 'owner/SECRET' } }),
          upload(reader, 'owner/SECRET'),
        ].map(refusalOf),
      );
    const before = await asks();
    await ok(upload(owner, 'SECRET'));
    expect(await asks()).toEqual(before);
    for (const refusal of before) expect(refusal).toContain('unknown-user-file');
  });

  test('each right allows its own kind of change, and a grant ends at once', async () => {
    await ok(upload(owner, 'SHARED'));
    const on = (transaction) => notebookOn({ userFile: 'owner/SHARED' }, transaction);
    const changes = {
      U: () => reader.post('apply', on(RAISE)),
      A: () => upload(reader, 'owner/SHARED', MORE, 'mode=append'),
      D: () => reader.post('apply', on({ maintenance: 'delete', selection: "CODE = 'A1'" })),
      replace: () => upload(reader, 'owner/SHARED', MORE, 'mode=replace'),
      own: () => reader.post('user-files/owner/SHARED/clear'),
    };
    for (const right of ['R', 'U', 'A', 'D']) {
      await grant('SHARED', right, 'group/sales');
      const made = [];
      for (const [kind, change] of Object.entries(changes)) if ((await change()).ok) made.push(kind);
      expect(made).toEqual(right === 'R' ? [] : [right]);
    }
    expect(await csvOf(reader, 'owner/shared')).toBe('CODE,NAME,PRICE\nB2,Buoy,21.25\nC3,Cleat,4.00\nD4,Davit,99.00\n');
    expect((await ok(reader.get('user-files'))).files).toContainEqual(
      expect.objectContaining({ name: 'owner/SHARED', may: ['delete'], isOwn: false }),
    );
    expect((await ok(owner.get('user-files/~/SHARED/grants'))).grants).toEqual([
      { holder: { type: 'group', name: 'sales' }, rights: 'RD' },
    ]);
    await ok(owner.delete('user-files/~/SHARED/grants/group/sales'));
    expect((await reader.get('user-files/owner/SHARED/data')).status).toBe(404);
  });

  test('a token writes only with the scope write', async () => {
    const keep = notebookOn({ csv: PRICES }, { destination: { userFile: 'BY-JOB' } });
    expect(await refusalOf((await team.token('owner', ['run', 'read'])).post('render', keep))).toMatch(
      /forbidden-scope/,
    );
    await ok((await team.token('owner', ['run', 'write'])).post('render', keep));
    expect(await csvOf(await team.token('owner', ['run']), 'BY-JOB')).toBe(PRICES);
  });

  test('the log shows a grant nothing that was gone before it was given', async () => {
    await ok(upload(owner, 'LOGGED', `${PRICES}Z9,Confidential,99.99\n`));
    const remove = { maintenance: 'delete', selection: "CODE = 'Z9'", log: true };
    await ok(owner.post('apply', notebookOn({ userFile: 'LOGGED' }, remove)));
    await grant('LOGGED', 'R');
    await ok(upload(owner, 'LOGGED', MORE, 'mode=append&log=true'));
    expect(await csvOf(owner, 'LOGGED', { log: true })).toContain('Confidential');
    const seen = await csvOf(reader, 'owner/LOGGED', { log: true });
    expect([seen.includes('Davit'), seen.includes('Confidential')]).toEqual([true, false]);
  });

  test('a compulsory log is kept unasked, and cannot be deleted with the file', async () => {
    const clerk = await newUser('clerk', { profile: { maintenance: { log: true } } });
    await ok(upload(clerk, 'WATCHED'));
    await ok(clerk.post('apply', notebookOn({ userFile: 'WATCHED' }, RAISE)));
    expect(await csvOf(clerk, 'WATCHED', { log: true })).toMatch(/clerk.*PRICE,20.25,21.25/);
    expect(await refusalOf(clerk.delete('user-files/~/WATCHED?forGood=true'))).toMatch(/^403 compulsory-log/);
    await ok(admin.delete('user-files/clerk/WATCHED?forGood=true'));
  });

  test("the owner's quotas hold whoever writes, and let a file shrink", async () => {
    const small = await newUser('small', { profile: { userFiles: { files: 1, records: 3 } } });
    await ok(upload(small, 'ONE'));
    expect(await refusalOf(upload(small, 'TWO', PRICES, 'records=false'))).toMatch(
      /^409 quota: .* 2 files, .*quota of 1 in the profile of small/,
    );
    expect(await refusalOf(upload(admin, 'small/ONE', MORE, 'mode=append&dryRun=true'))).toMatch(
      /^409 quota: .* 4 records/,
    );
    await ok(admin.patch('users/small', { set: { userFiles: { records: 0 } } }));
    await ok(upload(small, 'ONE', MORE, 'mode=replace'));
    expect((await ok(small.get('user-files'))).quota).toMatchObject({
      files: { used: 1, most: 1 },
      records: { used: 1, most: 0 },
    });
  });

  test('a profile can forbid user files, maintenance, the destination and the export', async () => {
    const bound = await newUser('bound', {
      profile: { modes: { maintenance: false }, destinations: { userFile: false, browser: false } },
    });
    await ok(upload(bound, 'OWN'));
    const file = 'user-files/~/OWN';
    for (const request of [
      bound.get(`${file}/data`),
      bound.get(`${file}/log`),
      bound.get(`${file}/pack`),
      bound.post(`${file}/changes`),
      bound.post(`${file}/write?mode=append`),
    ])
      expect(await refusalOf(request)).toMatch(/^403 profile-forbids/);
    expect(await csvOf(bound, 'OWN')).toBe(PRICES);
    await ok(admin.patch('users/bound', { set: { modes: { userFiles: false } } }));
    for (const request of [
      bound.get('user-files'),
      upload(bound, 'MORE'),
      bound.post('render', notebookOn({ userFile: 'OWN' })),
    ])
      expect(await refusalOf(request)).toContain('does not allow user files');
  });

  test('a purge removes what has had its time, and nothing else', async () => {
    const brief = await newUser('brief', { profile: { userFiles: { expiryDays: 10, retrievalDays: 1 } } });
    for (const name of ['DELETED', 'CLEARED', 'RECENT', 'USED'])
      await ok(upload(brief, name, PRICES, '', { 'Idempotency-Key': name }));
    expect(await refusalOf(brief.patch('user-files/~/USED', { expires: null }))).toMatch(/^422/);
    await ok(brief.delete('user-files/~/DELETED'));
    await ok(brief.post('user-files/~/CLEARED/clear'));
    const purgeIn = (days, flags) => {
      vi.setSystemTime(Date.now() + days * 86_400_000);
      return purge(team.caller, { owner: 'brief', ...flags }).finally(() => vi.useRealTimers());
    };
    expect(await ok(admin.post('all-user-files/purge', { owner: 'brief' }))).toMatchObject({
      files: [],
      cleared: [],
      receipts: 0,
    });
    const [due, before] = [{ files: [{ name: 'DELETED' }], cleared: [{ name: 'CLEARED' }] }, await dump(team.store)];
    expect(await purgeIn(2, { dryRun: true, receiptDays: 1 })).toMatchObject({ ...due, receipts: 4 });
    expect(await dump(team.store)).toEqual(before);
    expect(await purgeIn(2)).toMatchObject({ ...due, receipts: 0 });
    expect(await refusalOf(brief.post('user-files/~/CLEARED/retrieve'))).toMatch(/^422/);
    expect(await csvOf(brief, 'USED')).toBe(PRICES);
    expect((await purgeIn(31)).files.map(({ name }) => name)).toEqual(['CLEARED', 'RECENT', 'USED']);
    expect((await ok(admin.get('all-user-files?owner=brief'))).files).toEqual([]);
  });

  test("a stored notebook reads its runner's file, which cannot steer a sealed one's lookup unless it says so", async () => {
    await ok(admin.post('libraries', { name: 'team', kind: 'common' }));
    await ok(admin.put('libraries/team/members/group/everyone'));
    await ok(upload(owner, 'KEYS', 'KEY\nA1\n', ''));
    await ok(upload(reader, 'KEYS', 'KEY\nB2\n', ''));
    const linked = { link: { file: 'P', from: 'KEY', to: 'CODE' }, worksheet: [{ field: 'NAME', seq: 1 }] };
    const run = async (name, userFile, query = 'executeOnly=true') => {
      await publish(owner, `team/${name}`, notebookOn({ userFile }, linked, { P: { csv: PRICES } }), '', query);
      return reader.get(`libraries/team/notebooks/${name}/render?format=csv`);
    };
    expect(await ok(run('open', 'KEYS', ''))).toContain('Buoy');
    expect(await refusalOf(run('sealed', 'KEYS'))).toMatch(/^403 locked/);
    expect(await refusalOf(run('owners', 'owner/KEYS'))).toContain('unknown-user-file');
    expect(await ok(run('meant', '~/KEYS'))).toContain('Buoy');
  });

  test("a user file gets only its runner's view of a superfile, and a superfile reads no user file", async () => {
    const worksheet = [{ field: 'NAME', seq: 1 }];
    const add = (name, file) =>
      admin.post('shared-files', {
        name,
        kind: 'superfile',
        notebook: notebookOn(file, { selection: 'PRICE < 5', worksheet }),
      });
    await ok(add('CHEAP', { csv: PRICES }));
    await ok(admin.put('shared-files/CHEAP/grants/user/reader', { rights: 'R' }));
    const keep = notebookOn({ shared: 'CHEAP' }, { destination: { userFile: 'VIEW' } });
    await ok(reader.post('render', keep));
    expect(await csvOf(reader, 'VIEW')).toBe('NAME\nCleat\n');
    await ok(reader.post('user-files/~/SHAPE', { like: { shared: 'CHEAP' } }));
    expect(await csvOf(reader, 'SHAPE')).toBe('NAME\n');
    expect(await refusalOf(owner.post('user-files/~/SHAPE', { like: { shared: 'CHEAP' } }))).toMatch(/^404/);
    await ok(admin.patch('shared-files/CHEAP/definition', { options: { destinations: { userFile: false } } }));
    expect(await refusalOf(reader.post('render', keep))).toContain('profile-forbids');
    expect(await refusalOf(add('THROUGH', { userFile: 'reader/VIEW' }))).toMatch(/^4.*user file/);
  });

  test("maintenance gets no more of a linked file than that file's profile allows", async () => {
    await ok(admin.post('shared-files', { name: 'LIST', kind: 'superfile', notebook: notebookOn({ csv: PRICES }) }));
    await ok(admin.put('shared-files/LIST/grants/user/reader', { rights: 'R' }));
    const allow = (destinations) => ok(admin.patch('shared-files/LIST/definition', { options: { destinations } }));
    await ok(upload(reader, 'COPY', 'KEY,TEXT\nA1,old\n', ''));
    const linked = { link: { file: 'L', from: 'KEY', to: 'CODE' }, worksheet: [{ field: 'NAME', seq: 1 }] };
    const on = (keys) => notebookOn({ userFile: 'COPY' }, { ...linked, ...keys }, { L: { shared: 'LIST' } });
    const copy = on({ maintenance: 'update-multiple', calculation: 'TEXT = NAME' });

    await allow({ userFile: false });
    expect(await refusalOf(reader.post('apply', copy))).toContain('profile-forbids');
    await ok(reader.post('apply?dryRun=true', on({ maintenance: 'delete' })));
    await allow({ userFile: true, screen: false, json: false });
    for (const route of ['form', 'apply?dryRun=true', 'apply?seen=0'])
      expect(await refusalOf(reader.post(route, copy))).toContain('profile-forbids');
    expect(await csvOf(reader, 'COPY')).toBe('KEY,TEXT\nA1,old\n');
    const done = await ok(reader.post('apply', copy));
    expect([done.receipt.updated, done.preview]).toEqual([1, undefined]);
  });

  test('an execute-only notebook changes a granted file once, and its problems quote none of its data', async () => {
    await ok(
      upload(owner, 'ORDERS', 'KEY,COST\nA1,1\n', 'unique=KEY&set={"fields":[{"name":"COST","format":"N2.2"}]}'),
    );
    const pricing = {
      maintenance: 'update-single',
      lookups: [{ file: 'P', from: 'KEY', to: 'CODE' }],
      worksheet: [{ field: 'KEY', seq: 1 }],
      calculation: 'COST = PRICE * 5',
    };
    const notebook = notebookOn({ userFile: 'owner/ORDERS' }, pricing, { P: { csv: PRICES } });
    await publish(owner, 'team/pricing', notebook, '', 'executeOnly=true');
    const at = 'libraries/team/notebooks/pricing';
    await grant('ORDERS', 'R');
    expect(await refusalOf(reader.post(`${at}/apply`))).toContain('no-right');
    await grant('ORDERS', 'RU');
    const [record] = (await ok(reader.get(`${at}/form`))).records;
    const send = (KEY, query = '', headers = {}) =>
      reader.post(`${at}/apply?${query}`, { records: [{ ...record, values: { KEY } }] }, headers);
    const refused = await (await send('B2')).text();
    expect(refused).toContain('overflow');
    expect(refused).not.toMatch(/101\.25|20\.25/);

    const { digest } = (await ok(send('C3', 'dryRun=true'))).preview;
    const commit = async () => (await ok(send('C3', `seen=${digest}`, { 'Idempotency-Key': 'priced' }))).receipt;
    expect([await commit(), await commit()]).toMatchObject([{ updated: 1 }, { repeated: true }]);
    expect(await (await send('A1')).json()).toMatchObject({ status: 409, outcome: 'conflicts' });
    expect(await csvOf(owner, 'ORDERS')).toBe('KEY,COST\nC3,15.00\n');
  });

  test('a replacement makes no text of a number, for a row of units or for a grantee', async () => {
    await ok(upload(owner, 'WEIGHTS', 'PART,WEIGHT\nA,1.5\n', ''));
    const units = 'PART,WEIGHT\n,kg\nA,2.5\nB,3\nC,4\n';
    for (const mode of ['append', 'replace'])
      expect(await refusalOf(upload(owner, 'WEIGHTS', units, `mode=${mode}`))).toMatch(/^422 bad-value.*"kg"/);
    await grant('WEIGHTS', 'RAD');
    const destination = { userFile: 'owner/WEIGHTS', mode: 'replace' };
    const texts = notebookOn({ csv: 'PART,WEIGHT\nA,heavy\n' }, { destination });
    expect(await refusalOf(reader.post('apply', texts))).toContain('layout-changed');
    expect(await csvOf(owner, 'WEIGHTS')).toBe('PART,WEIGHT\nA,1.5\n');
    const set = JSON.stringify({ skip: 2, header: false, fields: [{ name: 'PART' }, { name: 'WEIGHT' }] });
    await ok(upload(reader, 'owner/WEIGHTS', units, `mode=replace&set=${set}`));
    expect(await csvOf(owner, 'WEIGHTS')).toBe('PART,WEIGHT\nA,2.5\nB,3.0\nC,4.0\n');
  });

  test('a server purges by itself', async () => {
    for (const name of ['DUE', 'KEPT']) await ok(upload(admin, name).then(() => admin.delete(`user-files/~/${name}`)));
    const due = team.store.db.updateTable('user_files').set({ purge_at: '2001-01-01' }).where('name', '=', 'DUE');
    await due.execute();
    await team.server.stop();
    await team.start();
    await expect.poll(() => actionsOn('admin/DUE')).toContain('user-file.purge');
    const names = (await rowsOf(team.store, 'user_files', { owner: 'admin' })).map(({ name }) => name);
    expect([names.includes('DUE'), names.includes('KEPT')]).toEqual([false, true]);
  });

  test('an unloaded file comes back with its log and grants, and a deleted user leaves theirs to the heir', async () => {
    const leaver = await newUser('leaver');
    await ok(upload(leaver, 'LEFT', PRICES, 'log=true'));
    await ok(leaver.put('user-files/~/LEFT/grants/user/reader', { rights: 'R' }));
    const archive = await buffer(await unload(team.caller, { users: 'leaver' }));
    await ok(upload(leaver, 'LEFT', MORE, 'mode=replace'));
    await ok(leaver.delete('user-files/~/LEFT/grants/user/reader'));
    const loaded = await load(team.caller, [archive], { userFiles: 'leaver/*', existing: 'replace' });
    expect(loaded.objects).toEqual([{ kind: 'user file', name: 'leaver/LEFT', outcome: 'replaced' }]);
    expect(await csvOf(reader, 'leaver/LEFT')).toBe(PRICES);

    await ok(upload(owner, 'LEFT', MORE));
    expect(await refusalOf(admin.delete('users/leaver'))).toMatch(/^409 needs-heir.*leaver\/LEFT/);
    await ok(admin.delete('users/leaver?heir=owner'));
    expect(await csvOf(reader, 'owner/LEFT-leaver')).toBe(PRICES);
    expect(await csvOf(owner, 'LEFT-leaver', { log: true })).toContain('leaver,create');
    await load(team.caller, [archive], {});
    expect(await csvOf(reader, 'leaver/LEFT')).toBe(PRICES);
    await ok(admin.post('user-deletions', { users: ['leaver'], drop: 'all' }));
    expect(await rowsOf(team.store, 'user_files', { owner: 'leaver' })).toEqual([]);
  });
});
