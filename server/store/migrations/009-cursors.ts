import { type Migration } from '../schema.ts';

export const cursors: Migration = ({ run }) =>
  run(
    `create table cursors (
      spool {text} primary key references spools (id) on delete cascade,
      size bigint not null,
      user_name {text} not null references users (name) on delete cascade,
      notebook {text} not null,
      secret {text} not null,
      lead {text} not null,
      page_size integer not null,
      finished integer not null,
      expires_at {text} not null)`,
    'create index cursors_of_user on cursors (user_name)',
  );
