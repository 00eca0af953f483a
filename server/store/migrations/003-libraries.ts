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
      revision {text} not null default '',
      deleted_at {text},
      deleted_by {text},
      unique (library, key))`,
    `create table versions (
      notebook {text} not null references notebooks (id) on delete cascade,
      number integer not null,
      saved_at {text} not null,
      saved_by {text} not null,
      comment {text},
      reaches_data integer not null,
      errors integer not null,
      outline {text} not null,
      memories {text} not null,
      text {text} not null,
      primary key (notebook, number))`,
    `create table version_data (
      notebook {text} not null,
      number integer not null,
      path {text} not null,
      hash {text} not null references attachments (hash),
      primary key (notebook, number, path),
      foreign key (notebook, number) references versions (notebook, number) on delete cascade)`,
    'create index version_data_by_hash on version_data (hash)',
    `create table applications (
      library {text} not null references libraries (name) on update cascade on delete cascade,
      name {text} not null,
      key {text} not null,
      description {text},
      url {text} not null,
      parameters {text} not null,
      revision {text} not null,
      changed_at {text} not null,
      changed_by {text} not null,
      primary key (library, key))`,
  );
  await db
    .insertInto('libraries')
    .values({ name: '~local', key: '~local', kind: 'private', owner: 'local', created_at: timestamp() })
    .execute();
};
