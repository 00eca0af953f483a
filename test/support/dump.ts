import { rowsOf } from '../../server/backup/rows.ts';
import { createHash } from 'node:crypto';

const CHANGING = ['migrations', 'logins', 'login_failures', 'links', 'audit', 'errors'];

function spelled(value) {
  return value instanceof Uint8Array ? createHash('sha256').update(value).digest('hex') : value;
}

/** Every row of a store but for logs and logins, in a form that is the same for both kinds of store. */
export async function dump(store) {
  const names = (await store.db.introspection.getTables())
    .filter(({ schema = 'public' }) => schema === 'public')
    .map(({ name }) => name)
    .filter((name) => !CHANGING.includes(name));
  const tables = {};
  for (const name of names.sort()) {
    const rows = (await rowsOf(store, name)).map((row) =>
      Object.entries(row).filter(([column]) => column !== 'used_at'),
    );
    tables[name] = rows.map((row) => JSON.stringify(row.map(([column, value]) => [column, spelled(value)]))).sort();
  }
  return tables;
}
