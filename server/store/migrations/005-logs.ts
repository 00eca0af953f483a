import { type Migration } from '../schema.ts';

export const logs: Migration = ({ run }) =>
  run(
    `create table audit (
      id {serial},
      at {text} not null,
      user_name {text},
      via {text} not null,
      address {text},
      action {text} not null,
      subject {text} not null,
      detail {text})`,
    'create index audit_by_time on audit (at)',
  );
