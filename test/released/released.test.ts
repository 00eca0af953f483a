import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { copyRows, deleteRows } from '../../server/backup/rows.ts';
import { migrate, STORE_VERSION, storeVersion } from '../../server/store/migrate.ts';
import { storeFile } from '../../server/store/open-store.ts';
import { postgresqlEngine } from '../../server/store/postgresql.ts';
import { sqliteEngine } from '../../server/store/sqlite.ts';
import { Store } from '../../server/store/store.ts';
import { resumeSerials, tablesInOrder } from '../../server/store/structure.ts';
import { publish } from '../support/furnish.ts';
import { expectGolden } from '../support/golden.ts';
import { scratchFolders } from '../support/scratch.ts';
import { ok, onBothStores, useTeam } from '../support/team.ts';
import { clientsOf, renderedBy, reportsOf, setOf, VERSIONS } from './sets.ts';

const folder = scratchFolders();

/** Leaves the store as the old release did. PostgreSQL gets that release's tables and the same rows. */
async function install(version, { home = folder(), database }) {
  const file = storeFile({ home });
  writeFileSync(file, gunzipSync(readFileSync(setOf(version).store)));
  if (!database) return;
  const [source, target] = [new Store(sqliteEngine(file)), new Store(postgresqlEngine(database))];
  expect(await storeVersion(source)).toBe(version);
  await migrate(target, version);
  const tables = (await tablesInOrder(source)).filter((table) => table !== 'migrations');
  await target.write(async () => {
    for (const table of tables.toReversed()) await deleteRows(target, table);
    for (const table of tables) await copyRows(source, target, table);
    await resumeSerials(target, tables);
  });
  await Promise.all([source.close(), target.close()]);
}

describe.each(VERSIONS)('what the release with store version %i wrote', (version) => {
  const set = setOf(version);
  const { tokens, login, listings, reports, previews = {}, refusals } = JSON.parse(readFileSync(set.answers, 'utf8'));

  test('its notebook file prints the same reports', async () => {
    for (const { name, text, warnings } of await reportsOf(set.notebook)) {
      expectGolden(text, set.expected(name), expect.soft);
      expect(warnings, name).toEqual([]);
    }
  });

  onBothStores((engine) => {
    const team = useTeam({ engine, prepare: (settings) => install(version, settings) });
    const as = clientsOf(team, tokens);

    async function expectSameAnswers() {
      expect(await storeVersion(team.store)).toBe(STORE_VERSION);
      const writer = await team.as('owner');
      // A later release may add members to an answer.
      for (const [path, listing] of Object.entries(listings))
        expect.soft(await ok(as.admin.get(path)), path).toMatchObject(listing);
      for (const { name, user, path } of reports)
        expectGolden(await renderedBy(as[user], path), set.expected(name), expect.soft);
      for (const [path, preview] of Object.entries(previews))
        expect.soft(await ok(writer.post(path)), path).toMatchObject(preview);
      for (const [path, code] of Object.entries(refusals))
        expect.soft(await (await as.reader.get(path)).json(), path).toMatchObject({ diagnostics: [{ code }] });
      await ok(team.stranger.post('login', login, { Origin: team.url }));
      await publish(writer, 'team/later');
    }

    test('its store opens, gives the same answers, and takes a new notebook', expectSameAnswers);

    test('so does its backup, once restored', async () => {
      const { status, stderr } = await team.admin(['restore', set.backup, '--replace']);
      expect([status, stderr]).toEqual([0, '']);
      await expectSameAnswers();
    });
  });
});
