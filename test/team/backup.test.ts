import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { beforeAll, describe, expect, test } from 'vitest';
import { listGrants } from '../../server/rights/grants.ts';
import { expectProblem } from '../server/requests.ts';
import { fanfold } from '../support/command.ts';
import { dump } from '../support/dump.ts';
import { furnish, PASSWORD, publish, REPORTS } from '../support/furnish.ts';
import { clientOf, ok, onBothStores, useStore, useTeam } from '../support/team.ts';

const bytesOf = async (responding) => {
  const response = await responding;
  expect(response.status).toBe(200);
  return Buffer.from(await response.arrayBuffer());
};

async function done(running) {
  const { status, stdout, stderr } = await running;
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

describe('between the two kinds of store', () => {
  const [sqlite, postgresql, again] = [useTeam(), useTeam({ engine: 'postgresql' }), useStore()];

  test('a backup from SQLite loads into PostgreSQL, renders the same bytes there, and comes back whole', async () => {
    const authorization = await furnish(sqlite);
    const [there, back] = ['there', 'back'].map((name) => join(sqlite.folder(), name));
    await done(sqlite.admin(['backup', there]));
    expect(statSync(there).mode & 0o077).toBe(0);
    expect(await done(postgresql.admin(['restore', there]))).toMatch(
      /4 users, 2 files, 1 user file, 6 libraries and 7 notebooks/,
    );
    expect(await dump(postgresql.store)).toEqual(await dump(sqlite.store));
    for (const report of REPORTS) {
      for (const format of ['text', 'pdf', 'xlsx']) {
        const [before, after] = [sqlite, postgresql].map((team) =>
          bytesOf(clientOf(team, { Authorization: authorization }).get(`${report}&format=${format}`)),
        );
        expect((await after).equals(await before), `${report} as ${format}`).toBe(true);
      }
    }
    await ok(postgresql.stranger.post('login', { name: 'reader', password: PASSWORD }, { Origin: postgresql.url }));

    await done(postgresql.admin(['backup', back]));
    await done(again.admin(['restore', back]));
    expect(await dump(again.store)).toEqual(await dump(sqlite.store));
  }, 180_000);

  test('no output takes the place of the store', async () => {
    const file = join(sqlite.flags[1], 'store.sqlite');
    for (const args of [
      ['admin', 'backup', `${file}-wal`],
      ['admin', 'users', 'export', '-o', file],
      ['run', '01-first-list', '--library', 'samples', '-o', file],
    ])
      expect(await fanfold([...args, ...sqlite.flags])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("the store's own files"),
      });
  });

  test('a dry run of a load makes no store', async () => {
    const [file, home] = ['backup', 'mistyped'].map((name) => join(sqlite.folder(), name));
    await done(sqlite.admin(['backup', file]));
    expect((await fanfold(['admin', 'load', file, '--dry-run', '--home', home])).stderr).toContain('no-store');
    expect(existsSync(home)).toBe(false);
  });

  test('nor does a refused restore or load', async () => {
    const folder = sqlite.folder({ damaged: 'no backup' });
    const [damaged, part, home] = ['damaged', 'part', 'new'].map((name) => join(folder, name));
    await sqlite.addUser('mover');
    await done(sqlite.admin(['unload', part, '--users', 'mover']));
    for (const [code, ...args] of [
      ['bad-backup', 'restore', damaged],
      ['not-whole', 'restore', part],
      ['bad-backup', 'load', damaged],
      ['nothing-chosen', 'load', part, '--users', 'nobody'],
    ]) {
      expect((await fanfold(['admin', ...args, '--home', home])).stderr).toContain(code);
      expect(existsSync(home), code).toBe(false);
    }
    expect(await done(fanfold(['admin', 'load', part, '--home', home]))).toMatch(/^user +mover +added$/m);
  });
});

onBothStores((engine) => {
  const team = useTeam({ engine });
  const other = useStore();
  let admin, backup, furnished;
  beforeAll(async () => {
    await furnish(team);
    admin = await team.as('admin');
    [backup, furnished] = [await bytesOf(admin.get('backup')), await dump(team.store)];
  });
  const send = (path, bytes = backup) => admin.post(`backup/${path}`, bytes);
  const putBack = async () => {
    await ok(send('restore?replace=true'));
    admin = await team.as('admin');
  };

  test('a restore asks before it deletes, ends every login, and is in the audit trail', async () => {
    await publish(admin, 'team/later');
    const { detail } = await expectProblem(await send('restore'), 409, 'not-empty');
    expect(detail).toContain('8 notebooks');
    const before = admin;
    await putBack();
    expect(await dump(team.store)).toEqual(furnished);
    expect((await before.get('me')).status).toBe(401);
    expect(await ok(admin.get('audit.csv'))).toContain('store.restore');
  });

  test('a backup taken during saves has each notebook whole, and all that were saved before it', async () => {
    const saved = [];
    let goOn = true;
    const saving = (async () => {
      for (let n = 0; goOn && n < 200; n++)
        saved.push((await publish(admin, `team/n${n}`, undefined, `REGION,AMOUNT\nA,${n}\n`)).name);
    })();
    await expect.poll(() => saved.length, { timeout: 40_000 }).toBeGreaterThan(2);
    const [before, file] = [[...saved], join(team.folder(), 'running')];
    await done(team.admin(['backup', file]));
    goOn = false;
    await saving;
    await ok(send('restore?replace=true', readFileSync(file)));
    admin = await team.as('admin');
    const names = (await ok(admin.get('libraries/team/notebooks')))
      .map(({ name }) => name)
      .filter((name) => /^n\d/.test(name));
    expect(names).toEqual(expect.arrayContaining(before));
    for (const name of names)
      expect(await ok(admin.get(`libraries/team/notebooks/${name}/render?format=csv`))).toContain(`A,${name.slice(1)}`);
    await putBack();
  });

  test('a file that is cut, damaged, foreign or newer changes nothing', async () => {
    const flipped = Buffer.from(backup);
    // One bit may only point at another copy of the same bytes, which damages nothing.
    for (let n = 0; n < 16; n++) flipped[(backup.length >> 1) + n] ^= 0xff;
    expect(() => gunzipSync(flipped)).toThrow();
    const edited = (statement) => {
      const path = join(team.folder(), 'edited');
      writeFileSync(path, gunzipSync(backup));
      new Database(path).exec(statement).close();
      return gzipSync(readFileSync(path));
    };
    for (const [bytes, code] of [
      [backup.subarray(0, -9), 'bad-backup'],
      [flipped, 'bad-backup'],
      [Buffer.from('NAME\nplain text\n'), 'bad-backup'],
      [gzipSync('something else'), 'bad-backup'],
      [Buffer.alloc(0), 'bad-backup'],
      [edited('update manifest set format = 99'), 'newer-store'],
      [edited("insert into migrations values (999, '')"), 'newer-store'],
    ])
      for (const path of ['restore?replace=true', 'load?existing=replace'])
        await expectProblem(await send(path, bytes), 422, code);
    expect(await dump(team.store)).toEqual(furnished);
  });

  test('a token can take a backup, but not put one in', async () => {
    const token = await team.token('admin', ['admin']);
    await expectProblem(await token.post('backup/load', await bytesOf(token.get('backup'))), 403, 'forbidden-scope');
    await putBack();
  });

  test('one notebook comes back from a whole backup, with its versions, beside its renamed self', async () => {
    const sales = 'libraries/team/notebooks/sales';
    await expectProblem(await send('load?notebooks=team/sales'), 409, 'name-taken');
    await expectProblem(await send('load?notebooks=team/sails'), 404, 'nothing-chosen');
    const [versions, report] = [await ok(admin.get(`${sales}/versions`)), await ok(admin.get(REPORTS[0]))];
    await ok(admin.patch(sales, { name: 'renamed' }));
    const added = [{ kind: 'notebook', name: 'team/sales', outcome: 'added' }];
    expect((await ok(send('load?notebooks=team/sales&dryRun=true'))).objects).toEqual(added);
    expect((await admin.get(sales)).status).toBe(404);
    expect((await ok(send('load?notebooks=TEAM/sal*'))).objects).toEqual(added);
    expect([await ok(admin.get(`${sales}/versions`)), await ok(admin.get(REPORTS[0]))]).toEqual([versions, report]);
    await ok(admin.get('libraries/team/notebooks/renamed'));
    await putBack();
  });

  test('replacing puts back what was changed, grants included, and skipping leaves it', async () => {
    await ok(admin.put('shared-files/ORDERS/grants/user/other', { rights: 'R' }));
    await ok(admin.patch('users/owner', { fullName: 'Changed' }));
    const changed = await dump(team.store);
    await ok(send('load?existing=skip'));
    expect(await dump(team.store)).toEqual(changed);
    await ok(send('load?existing=replace'));
    expect(await dump(team.store)).toEqual(furnished);
    admin = await team.as('admin');
  });

  test('the standard title is loaded with its text', async () => {
    const stored = await ok(admin.get('site/stored'));
    await ok(admin.delete('site/stored'));
    await ok(send('load?settings=site'));
    expect(await ok(admin.get('site/stored'))).toEqual(stored);
  });

  test('a library moves to another server, which is told what it lacks', async () => {
    const file = join(team.folder(), 'team');
    await done(team.admin(['unload', file, '--libraries', 'team', '--files', '*']));
    expect(gunzipSync(readFileSync(file)).includes('scrypt')).toBe(false);
    expect((await other.admin(['restore', file])).stderr).toContain('not a whole store');
    const before = await dump(other.store);
    const refused = await other.admin(['load', file]);
    expect([refused.status, refused.stderr]).toEqual([
      1,
      expect.stringContaining('belongs to owner, who is no user here'),
    ]);
    expect(await dump(other.store)).toEqual(before);

    await other.addUser('heir');
    const said = await done(other.admin(['load', file, '--owner', 'HEIR']));
    expect(said).toContain('The grant on the library team to sellers was left out: there is no such group here.');
    expect(await listGrants(other.store)).toEqual([]);
    const run = ['run', 'large', '--library', 'team', '--format', 'json'];
    expect(await done(fanfold([...run, ...other.flags]))).toBe(await done(fanfold([...run, ...team.flags])));

    await done(team.admin(['unload', file, '--users', 'reader', '--groups', 'sellers']));
    await done(other.admin(['load', file]));
    expect((await listGrants(other.store)).map(({ object }) => object)).toEqual(['my-orders', 'team']);
    const rows = await dump(other.store);
    expect([rows.members.length, rows.passwords, rows.tokens]).toEqual([1, furnished.passwords, []]);
  });
});
