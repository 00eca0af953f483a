import { type Migration } from '../schema.ts';

export const deliveries: Migration = ({ run }) =>
  run(
    'create table destinations (name {text} primary key, key {text} not null unique, settings {text} not null)',
    `create table destination_secrets (
      destination {text} primary key references destinations (name) on delete cascade,
      peer {text} not null,
      secret {text} not null)`,
    `create table deliveries (
      job {text} not null references jobs (id) on delete cascade,
      document integer not null,
      recipient {text} not null,
      destination {text} not null,
      label {text} not null,
      file_name {text} not null,
      status {text} not null,
      attempts integer not null,
      made_at {text} not null,
      at {text},
      detail {text},
      primary key (job, document, recipient))`,
    `create table inbox (
      number {serial},
      id {text} not null unique,
      owner {text} not null references users (name) on delete cascade,
      sender {text} not null,
      job {text},
      spool {text} not null references spools (id) on delete cascade,
      size bigint not null,
      records bigint not null,
      label {text} not null,
      file_name {text} not null,
      media_type {text} not null,
      subject {text},
      message {text},
      is_read integer not null,
      received_at {text} not null,
      expires_at {text} not null)`,
    'create index inbox_by_owner on inbox (owner, number)',
    'create index inbox_by_spool on inbox (spool)',
  );
