import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { matchesHash } from '../../../server/sign-in/password-hash.ts';
import { passwordOf } from '../../../server/sign-in/passwords.ts';
import { findUser } from '../../../server/users/read-users.ts';
import { launch } from '../../support/command.ts';
import { onBothStores, useStore } from '../../support/team.ts';

onBothStores((engine) => {
  const place = useStore(engine);
  beforeAll(() => place.addUser('root', { administrator: true }));

  /** The words of `line`, then `more`. */
  async function admin(line, ...more) {
    const { status, stdout, stderr } = await place.admin([...line.split(' '), ...more]);
    expect([status, stderr]).toEqual([0, '']);
    return stdout;
  }

  it('adds, lists, changes and deletes users and groups', async () => {
    await admin('groups add desk --grant connection:shop');
    await admin('users add ann --groups desk --set batch.records=500 --full-name', 'Ann Oak');
    await admin('users add anton --copy-of ann --administrator');
    expect(await admin('users list --group desk')).toBe(
      'Name   Full name  E-mail  Administrator  Disabled  Groups\n' +
        'ann    Ann Oak                                     desk\n' +
        'anton                     yes                      desk\n',
    );
    expect(await admin('users change --pattern an* --no-administrator --leave desk --dry-run')).toBe(
      'ann: changed\n  groups: desk -> (not set)\n' +
        'anton: changed\n  administrator: yes -> no\n  groups: desk -> (not set)\n' +
        'This was a dry run: nothing has been changed.\n',
    );
    await admin('users change anton --email a@example.org');
    await admin('users disable anton');
    expect(await findUser(place.store, 'anton')).toMatchObject({
      administrator: true,
      disabled: true,
      groups: ['desk'],
    });
    expect(await admin('users delete anton')).toBe('anton: deleted, with 0 grants, 0 tokens and 0 logins\n');
    expect(JSON.parse(await admin('groups show desk --format json'))).toMatchObject({
      members: ['ann'],
      grants: [{ kind: 'connection', object: 'SHOP', rights: 'S' }],
    });
  });

  it('says where each setting comes from', async () => {
    await place.addUser('bea', { profile: { online: { records: null } } });
    await admin('profile change --set online.records=10 --set modes.sql=no');
    expect(JSON.parse(await admin('profile show bea --format json'))).toEqual(
      expect.arrayContaining([
        { name: 'online.records', value: 'unlimited', from: 'user bea' },
        { name: 'modes.sql', value: 'no', from: 'default user' },
        { name: 'modes.dataPaths', value: 'no', from: 'built in' },
        { name: 'destinations.pdf', value: 'yes', from: 'built in' },
      ]),
    );
    expect(await admin('profile change bea --inherit online.records')).toMatch(/online.records +10 +default user\n$/);
  });

  it('exports a workbook, and imports it', async () => {
    await place.addUser('cy', { fullName: 'Cy' });
    const path = join(place.folder(), 'users.xlsx');
    await admin('users export --pattern cy -o', path);
    await admin('users delete cy');
    expect(await admin('users import', path)).toBe('cy: added\n  full name: Cy\n');
  });

  it('takes a password from standard input, and adds no user with a weak one', async () => {
    const add = (password) => {
      const args = ['admin', 'users', 'add', 'dee', '--ask-password', ...place.flags];
      const { child, ended } = launch(args, { stdio: 'pipe' });
      child.stdin.end(`${password}\n`);
      return ended;
    };
    expect((await add('short')).stderr).toContain('weak-password');
    expect(await findUser(place.store, 'dee')).toBeUndefined();
    expect((await add('plums in a tall tree')).status).toBe(0);
    expect(await matchesHash('plums in a tall tree', (await passwordOf(place.store, 'dee')).hash)).toBe(true);
  });

  if (engine === 'sqlite')
    it.each([
      ['users disable root', 1, 'root is the last administrator'],
      ['users disable', 1, 'Name the users'],
      ['users change root', 2, 'Say what to change'],
      ['users change --pattern * --email a@example.org', 2, 'for one user'],
      ['users add x --email nobody', 2, 'not an e-mail address'],
      ['users change root --revoke file:PAY=U', 2, 'takes all rights away'],
      ['profile change --set online.record=1', 2, 'online.records'],
      ['profile change --set online.records=1.5', 2, 'whole number'],
    ])('refuses %s', async (line, status, words) => {
      expect(await place.admin(line.split(' '))).toMatchObject({ status, stderr: expect.stringContaining(words) });
    });
});
