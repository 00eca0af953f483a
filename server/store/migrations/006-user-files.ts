import { type Migration } from '../schema.ts';

export const userFiles: Migration = ({ run }) =>
  run(
    `create table user_files (
      id {text} primary key,
      owner {text} not null references users (name),
      name {text} not null,
      key {text} not null,
      revision {text} not null,
      head {text} not null,
      count bigint not null,
      bytes bigint not null,
      purge_at {text},
      unique (owner, key))`,
    `create table user_file_chunks (
      file {text} not null references user_files (id) on delete cascade,
      id {text} not null,
      bytes {blob} not null,
      primary key (file, id))`,
    `create table user_file_grants (
      file {text} not null references user_files (id) on delete cascade,
      user_name {text} references users (name) on delete cascade,
      group_name {text} references groups (name) on delete cascade,
      rights {text} not null,
      log_after integer not null,
      check ((user_name is null) <> (group_name is null)),
      unique (file, user_name),
      unique (file, group_name))`,
    `create table user_file_log (
      file {text} not null references user_files (id) on delete cascade,
      number integer not null,
      at {text} not null,
      user_name {text},
      transaction_name {text},
      action {text} not null,
      count bigint not null,
      bytes {blob} not null,
      primary key (file, number))`,
    `create table user_file_receipts (
      user_name {text} not null references users (name) on delete cascade,
      key {text} not null,
      request {text} not null,
      receipt {text} not null,
      at {text} not null,
      primary key (user_name, key))`,
  );
