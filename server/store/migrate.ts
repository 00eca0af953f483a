import { fault } from '../../core/index.ts';
import { users } from './migrations/001-users.ts';
import { signIn } from './migrations/002-sign-in.ts';
import { libraries } from './migrations/003-libraries.ts';
import { sharedFiles } from './migrations/004-shared-files.ts';
import { logs } from './migrations/005-logs.ts';
import { userFiles } from './migrations/006-user-files.ts';
import { tableChanges } from './migrations/007-table-changes.ts';
import { jobs } from './migrations/008-jobs.ts';
import { cursors } from './migrations/009-cursors.ts';
import { deliveries } from './migrations/010-deliveries.ts';
import { schedules } from './migrations/011-schedules.ts';
import { type Migration, schemaOf } from './schema.ts';
import { type Store, timestamp } from './store.ts';

/** In order. One that has been released is never changed. */
const MIGRATIONS: readonly Migration[] = [
  users,
  signIn,
  libraries,
  sharedFiles,
  logs,
  userFiles,
  tableChanges,
  jobs,
  cursors,
  deliveries,
  schedules,
];

/** The format of a store that this release has opened. */
export const STORE_VERSION = MIGRATIONS.length;

export async function storeVersion({ db }: Store): Promise<number> {
  const last = db.selectFrom('migrations').select((row) => row.fn.max('number').as('number'));
  return (await last.executeTakeFirst())?.number ?? 0;
}

/** Applies the migrations that the store lacks: all of them or none, and once though two servers start together. */
export function migrate(store: Store, upTo = STORE_VERSION): Promise<void> {
  return store.write(async () => {
    const schema = schemaOf(store);
    await schema.run('create table if not exists migrations (number integer primary key, applied_at {text} not null)');
    const version = await storeVersion(store);
    if (version > STORE_VERSION)
      throw fault(
        'newer-store',
        `The store has format ${version}, from a newer release. This one reads up to ${STORE_VERSION}, and has changed nothing.`,
      );
    for (let number = version + 1; number <= upTo; number++) {
      await MIGRATIONS[number - 1](schema);
      await store.db.insertInto('migrations').values({ number, applied_at: timestamp() }).execute();
    }
  });
}
