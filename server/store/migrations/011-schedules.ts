import { type Migration } from '../schema.ts';

export const schedules: Migration = ({ run }) =>
  run(
    'create table job_templates (name {text} primary key, key {text} not null unique, definition {text} not null)',
    `create table schedules (
      id {text} primary key,
      owner {text} not null references users (name) on delete cascade,
      name {text} not null,
      key {text} not null,
      library {text} not null,
      library_key {text} not null,
      notebook {text} not null,
      notebook_key {text} not null,
      pinned_at {text},
      definition {text} not null,
      paused integer not null,
      paused_why {text},
      refusals integer not null,
      next_at {text},
      created_at {text} not null,
      changed_at {text} not null,
      unique (owner, key))`,
    'create index schedules_by_time on schedules (next_at)',
    'create index schedules_by_notebook on schedules (library_key, notebook_key)',
    `create table schedule_runs (
      number {serial},
      schedule {text} not null references schedules (id) on delete cascade,
      due_at {text} not null,
      at {text} not null,
      manual integer not null,
      outcome {text} not null,
      message {text},
      count integer,
      inputs {text},
      job {text})`,
    'create index schedule_runs_by_schedule on schedule_runs (schedule, number)',
  );
