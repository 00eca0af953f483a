import { beforeEach } from 'vitest';
import { shelvedFiles } from '../../../datasets/index.ts';
import { storeShelf } from '../../../server/user-files/store-shelf.ts';
import { useStore } from '../../support/team.ts';
import { changeOf, deliveryFrom, layoutOf, rowsOf } from './texts.ts';

export const PRICES = layoutOf('ID N3 unique', 'NAME A6 required', 'PRICE N3.2');
export const ROWS = Array.from({ length: 10 }, (_, i) => [String(i + 1), `part ${i}`, `${i}.50`]);

export function coded(code, message = /./) {
  return (thrown) => thrown.diagnostics[0].code === code && message.test(thrown.diagnostics[0].message);
}

/** User files in an SQLite store, with a clock and terms to set. Each test starts with PRICES, in segments of four. */
export function useFiles() {
  const [place, kept] = [useStore(), {}];
  beforeEach(async () => {
    const real = storeShelf(place.caller);
    Object.assign(kept, { terms: { user: 'owner', retrievalDays: 30 }, now: '2030-01-01T12:00:00Z' });
    kept.shelf = {
      ...real,
      terms: async () => kept.terms,
      blocks: (name, ids) => (kept.fetched.push(...ids), real.blocks(name, ids)),
      commit: (commit) => (kept.commits.push(commit), real.commit(commit)),
    };
    kept.files = shelvedFiles(kept.shelf, { segmentRecords: 4, now: () => new Date(kept.now) });
    for (const { name, revision } of await real.list())
      await real.commit({ name, from: revision, needs: ['own'], put: new Map(), drop: [] });
    kept.commits = [];
    await kept.files.create('PRICES', deliveryFrom(PRICES, ROWS, { description: 'List prices' }));
    Object.assign(kept, { fetched: [], commits: [] });
  });
  kept.rows = async (name = 'PRICES', names = undefined) => rowsOf(await kept.files.open(name), names);
  kept.changeable = async (name = 'PRICES') => (await kept.files.open(name)).forChange();
  kept.change = async (kind, rows, texts, applying = {}) => {
    const file = await kept.changeable();
    return file.apply(await changeOf(file, kind, rows, texts), applying);
  };
  kept.blockCount = async () => (await place.store.db.selectFrom('user_file_chunks').select('id').execute()).length;
  return kept;
}
