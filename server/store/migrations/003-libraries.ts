import { type Migration } from '../schema.ts';
import { timestamp } from '../store.ts';

export const libraries: Migration = async ({ run, db }) => {
  await run(
    `create table libraries (
      name {text} primary key,
      key {text} not null unique,
      kind {text} not null,
      owner {text} references users (name),
      description {text},
      created_at {text} not null)`,
    `create table notebooks (
      id {text} primary key,
      library {text} not null references libraries (name) on update cascade,
      name {text} not null,
      key {text} not null,
      owner {text} not null references users (name),
      execute_only integer not null default 0,
      locks {text},
      unique (library, key))`,
  );
  await db
    .insertInto('libraries')
    .values({ name: '~local', key: '~local', kind: 'private', owner: 'local', created_at: timestamp() })
    .execute();
};
