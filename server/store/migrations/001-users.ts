import { type Migration } from '../schema.ts';
import { timestamp } from '../store.ts';

export const users: Migration = async ({ run, db }) => {
  await run(
    'create table settings (name {text} primary key, value {text} not null)',
    `create table users (
      name {text} primary key,
      key {text} not null unique,
      full_name {text},
      email {text},
      administrator integer not null default 0,
      disabled integer not null default 0,
      profile {text} not null default '{}',
      own_options {text} not null default '{}',
      created_at {text} not null)`,
    'create table groups (name {text} primary key, key {text} not null unique, description {text})',
    `create table members (
      group_name {text} not null references groups (name) on delete cascade,
      user_name {text} not null references users (name) on delete cascade,
      primary key (user_name, group_name))`,
    `create table grants (
      kind {text} not null,
      object {text} not null,
      user_name {text} references users (name) on delete cascade,
      group_name {text} references groups (name) on delete cascade,
      rights {text} not null,
      check ((user_name is null) <> (group_name is null)),
      unique (kind, object, user_name),
      unique (kind, object, group_name))`,
    'create table attachments (hash {text} primary key, size bigint not null, stored_at {text} not null)',
    `create table attachment_chunks (
      hash {text} not null references attachments (hash) on delete cascade,
      number integer not null,
      bytes {blob} not null,
      primary key (hash, number))`,
  );
  await db
    .insertInto('users')
    .values({ name: 'local', key: 'local', administrator: 1, created_at: timestamp() })
    .execute();
  await db.insertInto('groups').values({ name: 'everyone', key: 'everyone' }).execute();
};
