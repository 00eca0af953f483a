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
    `create table errors (
      id {serial},
      at {text} not null,
      source {text} not null,
      user_name {text},
      library {text},
      notebook {text},
      code {text} not null,
      message {text} not null,
      route {text},
      status integer,
      request_id {text},
      detail {text} not null)`,
    'create index errors_by_time on errors (at)',
  );
