// Real processes on a real store: one that is killed inside its write, and two that write at once.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { rowsOf } from '../../../server/backup/rows.ts';
import { fanfold, launch, startServer } from '../../support/command.ts';
import { dump } from '../../support/dump.ts';
import { clientOf, ok, onBothStores, useStore } from '../../support/team.ts';
import { csvOf, notebookOn, upload } from './prices.ts';

const RECORDS = 100_000;
const BALLAST = 40_000_000;
const POLL = { timeout: 60_000 };

/** Each holds a write up at its last statement, the audit entry, and calls `kill` once it has got there. */
const TRAPS = {
  async sqlite(store, start, kill) {
    const run = async (...statements) => {
      for (const statement of statements) await sql.raw(statement).execute(store.db);
    };
    // The ballast overfills the cache, so the write's pages reach the journal, where they can be seen.
    await run(
      'create table ballast (bytes blob)',
      'create view endless as with recursive n(i) as (select 1 union all select i from n) select i from n',
      `create trigger trap before insert on audit begin
        insert into ballast values (randomblob(${BALLAST})); select count(*) from endless; end`,
      'pragma wal_checkpoint(truncate)',
    );
    start();
    try {
      await expect.poll(() => statSync(`${store.engine.place}-wal`).size, POLL).toBeGreaterThan(BALLAST / 2);
    } finally {
      await kill();
    }
    await run('drop trigger trap', 'drop view endless', 'drop table ballast');
  },
  postgresql: (store, start, kill) =>
    store.snapshot(async () => {
      await sql`lock table audit in share mode`.execute(store.db);
      start();
      const waiting = sql`select 1 from pg_locks waits join pg_locks holds using (pid)
        where not waits.granted and waits.relation = 'audit'::regclass
        and holds.relation = 'user_file_chunks'::regclass and holds.mode = 'RowExclusiveLock'`;
      try {
        await expect.poll(async () => (await waiting.execute(store.db)).rows.length, POLL).toBe(1);
      } finally {
        await kill();
      }
    }),
};

onBothStores((engine) => {
  const place = useStore(engine);
  const files = (...args) => fanfold(['files', ...args, ...place.flags]);

  test('kill -9 inside a write of 100,000 records leaves none, and a retry leaves all of them once', async () => {
    const [first, many, totals] = ['first.csv', 'many.csv', 'totals.yaml'].map((name) => join(place.folder(), name));
    writeFileSync(first, 'N,TEXT\n999999,the first record\n');
    writeFileSync(many, `N,TEXT\n${Array.from({ length: RECORDS }, (_, n) => `${n + 1},text ${n}\n`).join('')}`);
    const worksheet = [{ field: 'N', seq: 1, functions: ['SUM'] }];
    writeFileSync(totals, notebookOn({ userFile: 'MANY' }, { level: 'summary', worksheet }));
    const summary = async () => (await fanfold(['run', totals, '--format', 'csv', ...place.flags])).stdout;
    expect((await files('create', 'MANY', '--from', first, '--unique', 'N')).status).toBe(0);
    const before = await dump(place.store);

    const append = ['append', 'MANY', many, '--log', '--idempotency-key', 'night'];
    let writer;
    await TRAPS[engine](
      place.store,
      () => (writer = launch(['files', ...append, ...place.flags])),
      async () => {
        writer.child.kill('SIGKILL');
        expect((await writer.ended).signal).toBe('SIGKILL');
      },
    );
    expect(await dump(place.store)).toEqual(before);
    expect(await summary()).toMatch(/\b999999\s*$/);

    expect((await files(...append)).stdout).toBe('Added 100,000 records to MANY.\n');
    expect((await files(...append)).stdout).toContain('an earlier request');
    expect(await summary()).toMatch(new RegExp(`\\b${999_999 + (RECORDS * (RECORDS + 1)) / 2}\\s*$`));
    expect(await rowsOf(place.store, 'user_file_log')).toHaveLength(1);
  }, 120_000);

  test('two servers that raise one record and append to its file lose no update', async () => {
    const ROUNDS = 12;
    const servers = await Promise.all([1, 2].map(() => startServer(place.flags)));
    try {
      const clients = servers.map((server) => clientOf(server));
      const fields = [
        { name: 'ID', format: 'N3', unique: true },
        { name: 'N', format: 'N3' },
      ];
      await ok(clients[0].post('user-files/~/COUNTER', { fields }));
      await ok(upload(clients[1], 'COUNTER', 'ID,N\n0,0\n', 'mode=append'));
      const raise = notebookOn(
        { userFile: 'COUNTER' },
        { maintenance: 'update-multiple', selection: 'ID = 0', calculation: 'N = N + 1' },
      );
      const write = async (client, writer) => {
        for (let round = 1; round <= ROUNDS; round++) {
          await ok(client.post('apply', raise));
          await ok(upload(client, 'COUNTER', `ID,N\n${writer * ROUNDS + round},0\n`, 'mode=append'));
        }
      };
      await Promise.all(clients.map(write));
      const added = Array.from({ length: 2 * ROUNDS }, (_, n) => `${n + 1},0`);
      expect((await csvOf(clients[0], 'COUNTER')).trim().split('\n').sort()).toEqual(
        ['ID,N', `0,${2 * ROUNDS}`, ...added].sort(),
      );
    } finally {
      await Promise.all(servers.map((server) => server.stop()));
    }
  }, 120_000);
});
