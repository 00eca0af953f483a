import { beforeAll, describe, expect, it } from 'vitest';
import { ok, onBothStores, useTeam } from '../../support/team.ts';
import { furnish, refusal, save } from './site.ts';

const MEMBER = { kind: 'library', object: 'Sales', rights: 'M' };

onBothStores((engine) => {
  const team = useTeam({ engine });
  let root;
  beforeAll(async () => void (root = await furnish(team)));

  const names = async (query) => (await ok(root.get(`users?${query}`))).users.map(({ name }) => name);
  const user = (name) => ok(root.get(`users/${name}`));
  const trail = (subject) =>
    team.store.db.selectFrom('audit').selectAll().where('subject', '=', subject).orderBy('id').execute();

  describe('one user', () => {
    it('is added with groups, grants that hold and a private library', async () => {
      await ok(root.post('groups', { name: 'North' }));
      const grants = [
        { kind: 'file', object: 'pay', rights: 'ur' },
        { kind: 'library', object: 'sales', rights: 'M' },
      ];
      const response = await root.post('users', { name: 'Ann', fullName: ' Ann Å ', groups: ['north'], grants });
      expect([response.status, response.headers.get('Location')]).toEqual([201, '/api/v1/users/Ann']);
      expect(await user('ANN')).toMatchObject({
        name: 'Ann',
        fullName: 'Ann Å',
        administrator: false,
        groups: ['North'],
        grants: [{ kind: 'file', object: 'PAY', rights: 'RU' }, MEMBER],
      });
      const ann = await team.as('Ann');
      expect((await ok(ann.get('libraries'))).map(({ name }) => name).sort()).toEqual(['Sales', 'samples', '~Ann']);
      await ok(ann.get('shared-files/PAY'));
      expect(await trail('Ann')).toMatchObject([{ action: 'user.add', user_name: 'root' }]);
    });

    it('is copied with profile, options, groups and grants, but not with role or person', async () => {
      const original = { groups: ['south'], grants: [MEMBER], profile: { online: { records: 5 } } };
      await team.addUser('model', { ...original, administrator: true, email: 'm@example.org' });
      await ok((await team.as('model')).put('me/options', { dates: 'dmy' }));
      const copy = await ok(root.post('users', { name: 'copy', copyOf: 'model', set: { online: { pages: 2 } } }));
      expect(copy).toMatchObject({ ...original, administrator: false, email: null });
      expect(copy.profile).toEqual({ online: { records: 5, pages: 2 } });
      expect((await ok((await team.as('copy')).get('me'))).profile.ownOptions).toEqual({ dates: 'dmy' });
      await ok(root.delete('users/model'));
    });

    it.each([
      [{ name: 'ROOT' }, 409, 'name-taken'],
      [{ name: 'Local' }, 409, 'name-taken'],
      [{ name: '../x' }, 400, 'bad-name'],
      [{ email: 'nobody' }, 400, 'bad-request'],
      [{ fullName: 'a\nb' }, 400, 'bad-request'],
      [{ password: 'secret' }, 400, 'bad-request'],
      [{ copyOf: 'bad' }, 404, 'unknown-user'],
      [{ groups: ['nowhere'] }, 404, 'unknown-group'],
      [{ grants: [{ ...MEMBER, object: '~root' }] }, 404, 'unknown-library'],
      [{ grants: [{ kind: 'file', object: 'PAY', rights: 'RX' }] }, 400, 'bad-rights'],
      [{ set: { options: { limit: 5 } } }, 400, 'bad-request'],
      [{ inherit: ['online.record'] }, 400, 'unknown-setting'],
    ])('is refused whole for %j', async (body, status, code) => {
      await refusal(root.post('users', { name: 'bad', ...body }), status, code);
      expect(await names('pattern=bad')).toEqual([]);
    });

    it('keeps what a change does not name, and the trail says what changed', async () => {
      await team.addUser('cy', { fullName: 'Cy', email: 'c@example.org', groups: ['a', 'b'], grants: [MEMBER] });
      const changed = await ok(root.patch('users/cy', { email: null, leave: ['A'] }));
      expect(changed).toMatchObject({ fullName: 'Cy', email: null, groups: ['b'], grants: [MEMBER] });
      expect(JSON.parse((await trail('cy')).at(-1).detail).changes).toEqual([
        { what: 'email', from: 'c@example.org', to: '' },
        { what: 'groups', from: 'a, b', to: 'b' },
      ]);
    });

    it('is shut out while disabled, and their old login stays ended', async () => {
      await team.addUser('dee');
      const clients = [await team.as('dee'), await team.token('dee')];
      const statuses = () => Promise.all(clients.map(async (client) => (await client.get('me')).status));
      await ok(root.patch('users/dee', { disabled: true }));
      expect(await statuses()).toEqual([401, 401]);
      await ok(root.patch('users/dee', { disabled: false }));
      expect(await statuses()).toEqual([401, 200]);
    });

    it('is never the built-in one', async () => {
      expect(await names('pattern=local')).toEqual([]);
      await refusal(root.patch('users/local', { disabled: true }), 409, 'built-in');
      await refusal(root.delete('users/local'), 409, 'built-in');
    });

    it('can still be copied after a library of theirs has been made public', async () => {
      await ok(root.post('libraries', { name: 'Old', kind: 'common' }));
      await team.addUser('veteran', { grants: [{ ...MEMBER, object: 'Old' }] });
      await ok(root.patch('libraries/Old', { kind: 'public' }));
      expect((await ok(root.post('users', { name: 'recruit', copyOf: 'veteran' }))).grants).toEqual([]);
    });
  });

  describe('the last administrator', () => {
    it('cannot be demoted, disabled or deleted in any way, and a disabled one does not count', async () => {
      await team.addUser('asleep', { administrator: true, disabled: true });
      for (const ask of [
        () => root.patch('users/root', { administrator: false }),
        () => root.patch('users/root', { disabled: true }),
        () => root.delete('users/root'),
        () => root.post('user-changes', { filter: { pattern: '*' }, change: { disabled: true }, dryRun: true }),
        () => root.post('user-deletions', { users: ['asleep', 'root'] }),
        () => root.post('user-table?update=true', 'name,administrator\nroot,no\n'),
      ])
        await refusal(ask(), 409, 'last-administrator');
      expect(await names('role=administrator')).toEqual(['asleep', 'root']);
      await ok(root.get('me'));
    });

    it('remains when two step down at once', async () => {
      await team.addUser('second', { administrator: true });
      const clients = { root, second: await team.as('second') };
      const answers = await Promise.all(
        Object.entries(clients).map(([name, client]) => client.patch(`users/${name}`, { administrator: false })),
      );
      expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
      if (answers[0].ok) await ok(clients.second.patch('users/root', { administrator: true }));
      await ok(root.delete('users/second'));
    });
  });

  describe('many users', () => {
    beforeAll(async () => {
      await team.addUser('m-1', { fullName: 'Émile 50%', groups: ['m'], profile: { batch: { pages: 1 } } });
      await team.addUser('m-2', { email: 'two@example.net', groups: ['m'], disabled: true });
      await team.addUser('m-30', { profile: { online: { pages: 3 }, modes: { sql: false } } });
    });

    it.each([
      ['pattern=M-*', ['m-1', 'm-2', 'm-30']],
      ['pattern=m-?', ['m-1', 'm-2']],
      ['pattern=m.1', []],
      ['pattern=*-*0', ['m-30']],
      ['search=%C3%A9mile', ['m-1']],
      ['search=%25', ['m-1']],
      ['search=example.net', ['m-2']],
      ['group=M&state=enabled', ['m-1']],
    ])('are found by %s', async (query, found) => expect(await names(query)).toEqual(found));

    it('change as their preview says, which itself changes nothing', async () => {
      const asked = { filter: { pattern: 'm-*' }, change: { set: { online: { pages: 3 } }, inherit: ['batch'] } };
      const preview = await ok(root.post('user-changes', { ...asked, dryRun: true }));
      expect(preview.users.map(({ outcome }) => outcome)).toEqual(['changed', 'changed', 'unchanged']);
      expect([(await user('m-2')).profile, (await trail('m-2')).length]).toEqual([{}, 1]);
      expect(await ok(root.post('user-changes', asked))).toEqual({ ...preview, dryRun: false });
      expect((await user('m-1')).profile).toEqual({ online: { pages: 3 } });
      expect((await user('m-30')).profile).toEqual({ online: { pages: 3 }, modes: { sql: false } });
    });

    it("take another's profile", async () => {
      await ok(root.post('user-changes', { users: ['m-1'], change: { profileOf: 'm-30' } }));
      expect((await user('m-1')).profile).toEqual((await user('m-30')).profile);
    });

    it('stay as they are if one is unknown or none is chosen', async () => {
      const change = { disabled: true };
      await refusal(root.post('user-changes', { users: ['m-1', 'm-9'], change }), 404, 'unknown-user');
      await refusal(root.post('user-changes', { filter: { search: '' }, change }), 400, 'no-users');
      await refusal(root.post('user-changes', { users: [], change }), 404, 'no-users');
      expect((await user('m-1')).disabled).toBe(false);
    });
  });

  describe('a group', () => {
    it('gives its grants to its members for as long as it has them', async () => {
      await team.addUser('gil');
      const gil = await team.as('gil');
      const status = async () => (await gil.get('libraries/Sales')).status;
      await ok(root.post('groups', { name: 'Clerks', description: 'Desk', grants: [MEMBER] }));
      expect(await status()).toBe(404);
      const group = await ok(root.patch('groups/clerks', { members: ['GIL'] }));
      expect(group).toEqual({ name: 'Clerks', description: 'Desk', members: ['gil'], grants: [MEMBER] });
      expect(await status()).toBe(200);
      await ok(root.delete('groups/clerks'));
      await ok(root.post('groups', { name: 'Clerks', members: ['gil'] }));
      expect(await status()).toBe(404);
    });

    it('named everyone has every user, and stays', async () => {
      expect((await ok(root.get('groups/everyone'))).members).toEqual(await names(''));
      await refusal(root.delete('groups/everyone'), 409, 'built-in');
      await refusal(root.patch('groups/everyone', { remove: ['root'] }), 409, 'built-in');
      await refusal(root.post('groups', { name: 'EVERYONE' }), 409, 'name-taken');
    });
  });

  it("holds a run to the default user's limit, unless the user has their own", async () => {
    await team.addUser('pat');
    const pat = await team.as('pat');
    await save(pat, '~', 'three');
    const run = () => pat.get('libraries/~/notebooks/three/render?format=csv');
    await ok(root.patch('default-profile', { set: { online: { records: 2 } } }));
    await refusal(run(), 422, 'profile-limit');
    await ok(root.patch('users/pat', { set: { online: { records: null } } }));
    expect(await ok(run())).toBe('N\n1\n2\n3\n');
    await ok(root.patch('users/pat', { inherit: ['online.records'] }));
    await refusal(run(), 422, 'profile-limit');
    expect(await ok(root.patch('default-profile', { profile: {} }))).toEqual({});
  });

  describe('deleting a user', () => {
    /** A user with a private notebook, one in the trash, an application, and a notebook in Sales. */
    async function owner(name) {
      await team.addUser(name, { grants: [MEMBER] });
      const client = await team.as(name);
      await save(client, '~', 'plan', `N\n${name}\n`);
      await save(client, '~', 'old');
      await ok(client.delete('libraries/~/notebooks/old'));
      await ok(client.put('libraries/~/applications/wiki', { url: 'https://example.org/' }, { 'If-None-Match': '*' }));
      await save(client, 'Sales', `by-${name}`);
      return client;
    }
    const attachments = async () => (await team.store.db.selectFrom('attachments').select('hash').execute()).length;

    it('is refused while a notebook would be lost unasked', async () => {
      await owner('keeper');
      await team.addUser('outsider');
      const [message] = await refusal(root.delete('users/keeper'), 409, 'needs-heir');
      expect(message).toContain('Sales/by-keeper, ~keeper/old, ~keeper/plan, ~keeper/wiki');
      await refusal(root.delete('users/keeper?drop=private'), 409, 'needs-heir');
      await refusal(root.delete('users/keeper?heir=keeper'), 400, 'bad-heir');
      await refusal(root.delete('users/keeper?heir=root&drop=all'), 400, 'bad-heir');
      await refusal(root.delete('users/keeper?heir=outsider'), 409, 'bad-heir');
      await ok(root.post('user-deletions', { users: ['keeper'], drop: 'all', dryRun: true }));
      expect((await ok(root.get('users/keeper/holdings'))).items).toHaveLength(4);
      expect(await ok(root.get('libraries/~keeper/notebooks/plan/render?format=csv'))).toBe('N\nkeeper\n');
    });

    it("hands all over without overwriting the heir's own, and leaves nothing for a namesake", async () => {
      const [leaver, heir] = [await owner('leaver'), await owner('heir')];
      const token = await team.token('leaver');
      const [deleted] = (await ok(root.delete('users/leaver?heir=heir'))).users;
      expect(deleted).toMatchObject({ grants: 1, tokens: 1, logins: 1 });
      expect(deleted.items.map(({ to }) => to)).toEqual([
        'Sales/by-leaver',
        '~heir/old',
        '~heir/plan-leaver',
        '~heir/wiki-leaver',
      ]);
      expect(await ok(heir.get('libraries/~/notebooks/plan/render?format=csv'))).toBe('N\nheir\n');
      expect(await ok(heir.get('libraries/~/notebooks/plan-leaver/render?format=csv'))).toBe('N\nleaver\n');
      expect(await ok(heir.get('libraries/~/trash'))).toHaveLength(2);
      expect(await ok(heir.get('libraries/Sales/notebooks/by-leaver/info'))).toMatchObject({
        owner: 'heir',
        savedBy: 'leaver',
      });
      await team.addUser('leaver');
      expect(await ok(root.get('users/leaver/holdings'))).toEqual({
        items: [],
        grants: 0,
        tokens: 0,
        logins: 0,
        schedules: 0,
      });
      expect([(await leaver.get('me')).status, (await token.get('me')).status]).toEqual([401, 401]);
    });

    it.each([
      ['one', 'drop=private&heir=root', 200],
      ['two', 'drop=all', 404],
    ])('drops the notebooks of %s and their data with %s', async (name, query, status) => {
      await owner(name);
      const before = await attachments();
      await ok(root.delete(`users/${name}?${query}`));
      expect(await attachments()).toBe(before - 1);
      expect((await root.get(`libraries/~${name}`)).status).toBe(404);
      expect((await root.get(`libraries/Sales/notebooks/by-${name}`)).status).toBe(status);
      expect((await trail(name)).at(-1).detail).toContain(`"name":"plan"`);
    });
  });

  describe('a table', () => {
    const send = (query, body) => root.post(`user-table?${query}`, body);

    it('is imported after a dry run that changes nothing', async () => {
      const csv =
        'Login;Name;E-Mail;Admin;Groups;Grants;Copy of;online.records\r\n' +
        '007;Bond, James;j@example.org;;Field, Desk;file:PAY;;1,000\r\n' +
        '008;;;No;;;007;\r\n';
      const preview = await ok(send('addGroups=true&dryRun=true', csv));
      expect([preview.addedGroups, await names('pattern=00?')]).toEqual([['Field', 'Desk'], []]);
      expect(await ok(send('addGroups=true', csv))).toEqual({ ...preview, dryRun: false });
      const same = {
        groups: ['Desk', 'Field'],
        grants: [{ kind: 'file', object: 'PAY', rights: 'R' }],
        profile: { online: { records: 1000 } },
      };
      expect(await user('007')).toMatchObject({ ...same, fullName: 'Bond, James', email: 'j@example.org' });
      expect(await user('008')).toMatchObject({ ...same, fullName: null });
    });

    it.each(['5000', '5.000', '5 000', '5000.0', '5E+03'])('has a limit spelt %s', async (text) => {
      const { users } = await ok(send('dryRun=true', `name,online.records\nzed,${text}\n`));
      expect(users[0].changes).toEqual([{ what: 'online.records', from: '', to: '5000' }]);
    });

    it('names every bad record, and imports no good one', async () => {
      const rows = ['t1,,,', 'T1,,,', 'root,,,', 't4,at,,', 't5,,maybe,', 't6,,,nowhere', ',x@example.org,,', 't 8,,,'];
      const messages = await refusal(send('', `name,email,admin,groups\n${rows.join('\n')}`), 400, 'duplicate-name');
      expect(messages).toEqual(
        [
          /^Record 2, .T1.: Record 1 has the same name/,
          /^Record 3, .root.: There is already/,
          /^Record 4, .t4.: email: It is not an e-mail/,
          /^Record 5, .t5.: administrator must be yes or no/,
          /^Record 6, .t6.: There is no group nowhere.*let the import add/,
          /^Record 7: It has no name/,
          /^Record 8, .* cannot be the name/,
        ].map((pattern) => expect.stringMatching(pattern)),
      );
      expect(await names('pattern=t?')).toEqual([]);
    });

    it('passes over a column only when told to, and never repeats a password', async () => {
      const csv = 'name,first name,surname,Password,gruops\nuna,Una,Oak,hunter2hunter2,a\n';
      const messages = await refusal(send('', csv), 400, 'unknown-column');
      expect(messages).toEqual([expect.stringContaining('Passwords are not'), expect.stringContaining('groups')]);
      expect(messages.join()).not.toContain('hunter2');
      await ok(send('ignore=password%0Agruops', csv));
      expect(await user('una')).toMatchObject({ fullName: 'Una Oak', groups: [] });
    });

    it('clears by an empty cell on an update, and keeps what has no column', async () => {
      await team.addUser('val', { fullName: 'V', groups: ['a'], grants: [MEMBER], profile: { modes: { sql: false } } });
      await ok(send('update=true', 'name,grants,modes.sql,disabled\nval,,,yes\n'));
      const { profile, ...rest } = await user('val');
      expect(profile).toEqual({});
      expect(rest).toMatchObject({ fullName: 'V', groups: ['a'], grants: [], disabled: true });
    });

    it.each([
      ['', 422, 'empty-file'],
      ['name\n', 400, 'no-users'],
      ['who,what\na,b\n', 400, 'missing-column'],
      ['name,online.records\nzed,5\nTotal,5\n', 400, 'total-row'],
      ['name,online.records\nzed,2.5\n', 400, 'bad-value'],
      ['name,groups\nzed,a b\n', 400, 'unknown-group'],
      ['%PDF-1.7', 422, 'unknown-format'],
    ])('is refused if it is %j', (body, status, code) => refusal(send('', body), status, code));

    it.each(['csv', 'xlsx'])('comes back the same from an export as %s', async (format) => {
      const name = `0042${format.length}`;
      await team.addUser(name, {
        fullName: '=1+1; "Żo", x',
        groups: ['a', 'b'],
        grants: [
          { kind: 'connection', object: 'SHOP', rights: 'S' },
          { kind: 'file', object: 'PAY', rights: 'RD' },
          MEMBER,
        ],
        profile: {
          modes: { sql: false },
          batch: { records: null, pages: 0 },
          options: { dates: 'dmy', decimal: ',', csv: { bom: true }, margins: { top: 20 } },
          fixed: ['dates', 'csv'],
        },
      });
      const before = await user(name);
      const file = await (await root.get(`user-table?format=${format}`)).blob();
      if (format === 'csv') expect(await file.text()).toContain(`"'=1+1;`);
      await ok(root.delete(`users/${name}`));
      const { users } = await ok(send('update=true', file));
      expect(users.filter(({ outcome }) => outcome !== 'unchanged')).toMatchObject([{ name, outcome: 'added' }]);
      expect(await user(name)).toEqual({ ...before, createdAt: expect.any(String) });
    });

    it('is exported with only its headings if nobody passes the filter', async () => {
      expect(await ok(root.get('user-table?pattern=nobody'))).toBe(
        'name,full name,email,administrator,disabled,groups,grants\n',
      );
    });
  });
});
