import { type Migration } from '../schema.ts';

export const tableChanges: Migration = ({ run }) =>
  run(
    `create table table_changes (
      id {text} primary key,
      file {text} not null references shared_files (name) on delete cascade,
      at {text} not null,
      user_name {text} not null,
      transaction_name {text},
      action {text} not null,
      count bigint not null,
      bytes {blob},
      key {text},
      request {text},
      ticket {text},
      unique (file, user_name, key))`,
    'create index table_changes_open on table_changes (file) where ticket is not null',
  );
