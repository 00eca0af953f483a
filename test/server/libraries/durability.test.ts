import { expect, it } from 'vitest';
import { startServer } from '../../support/command.ts';
import { clientOf, ok, onBothStores } from '../../support/team.ts';
import { at, NEW, orders, ORDERS, useShelf, withData } from './shelf.ts';

onBothStores((engine) => {
  const team = useShelf({ engine, args: ['--workers', '2'] });

  it('lets one of two writers win, also on two servers, and tells the other', async () => {
    const second = await startServer(['--team', '--workers', '1', ...team.flags]);
    try {
      const writers = [team.ann, clientOf(second, team.bob.headers)];
      let condition = NEW;
      for (let round = 1; round <= 6; round++) {
        const texts = writers.map((_, n) => orders({ title: `Round ${round} of writer ${n}` }));
        const replies = await Promise.all(
          writers.map((writer, n) => writer.put(at('sales/race'), withData(texts[n]), condition)),
        );
        expect(replies.map(({ status }) => status).sort()).toEqual([round === 1 ? 201 : 200, 412]);
        const stored = await team.ann.read('sales/race');
        expect(stored).toMatchObject({ version: round, text: texts[replies.findIndex((reply) => reply.ok)] });
        condition = { 'If-Match': stored.etag };
      }
    } finally {
      await second.stop();
    }
  });

  it('has every acknowledged save after it was killed among saves', async () => {
    const csvOf = (name, version) => `${ORDERS}${`${name},${version}.00\n`.repeat(2000)}`;
    const acknowledged = new Map(['a', 'b', 'c', 'd'].map((name) => [name, 0]));
    for (const killAfter of [5, 14]) {
      let [count, killed] = [0, undefined];
      const saveUntilKilled = async (name) => {
        const info = await team.ann.get(at(`~/${name}`, '/info'));
        let { etag, version = 0 } = await info.json();
        for (;;) {
          const body = withData(orders({ title: `${name} ${version + 1}` }), csvOf(name, version + 1));
          const sending = team.ann.put(at(`~/${name}`), body, etag ? { 'If-Match': etag } : NEW);
          const reply = await sending.catch(() => undefined);
          if (!reply) return expect(killed).toBeDefined();
          expect(reply.ok).toBe(true);
          etag = reply.headers.get('ETag');
          acknowledged.set(name, ++version);
          if (++count === killAfter) killed = team.server.stop('SIGKILL');
        }
      };
      await Promise.all([...acknowledged.keys()].map(saveUntilKilled));
      expect((await killed).signal).toBe('SIGKILL');
      await team.start();
    }

    for (const [name, last] of acknowledged) {
      const versions = (await team.ann.read(`~/${name}`, '/versions')).reverse();
      // One more may have been stored, whose answer was never sent. It is whole as well.
      expect([last, last + 1]).toContain(versions.length);
      for (const [n, { version, data }] of versions.entries()) {
        expect(version).toBe(n + 1);
        expect((await team.ann.read(`~/${name}`, `?version=${version}`)).text).toBe(
          orders({ title: `${name} ${version}` }),
        );
        expect(await ok(team.ann.get(at(`~/${name}`, `/data/${data[0].hash}`)))).toBe(csvOf(name, version));
      }
    }
  });
});
