import { type Migration } from '../schema.ts';

export const signIn: Migration = ({ run }) =>
  run(
    `create table passwords (
      user_name {text} primary key references users (name) on delete cascade,
      hash {text} not null,
      set_at {text} not null)`,
  );
