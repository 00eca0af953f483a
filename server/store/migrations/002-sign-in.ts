import { type Migration } from '../schema.ts';

export const signIn: Migration = ({ run }) =>
  run(
    `create table passwords (
      user_name {text} primary key references users (name) on delete cascade,
      hash {text} not null,
      set_at {text} not null)`,
    `create table logins (
      id {text} primary key,
      digest {text} not null unique,
      user_name {text} not null references users (name) on delete cascade,
      method {text} not null,
      address {text},
      browser {text},
      started_at {text} not null,
      seen_at {text} not null,
      idle_at {text} not null,
      expires_at {text} not null)`,
    'create index logins_by_user on logins (user_name)',
    'create table login_failures (name {text} not null, address {text} not null, at {text} not null)',
    'create index login_failures_by_name on login_failures (name)',
    'create index login_failures_by_address on login_failures (address)',
    'create index login_failures_by_time on login_failures (at)',
    `create table links (
      digest {text} primary key,
      user_name {text} unique references users (name) on delete cascade,
      expires_at {text} not null)`,
    `create table identities (
      issuer {text} not null,
      subject {text} not null,
      user_name {text} not null references users (name) on delete cascade,
      linked_at {text} not null,
      primary key (issuer, subject))`,
    `create table tokens (
      id {text} primary key,
      digest {text} not null unique,
      user_name {text} not null references users (name) on delete cascade,
      name {text} not null,
      scopes {text} not null,
      libraries {text},
      mode {text} not null,
      created_at {text} not null,
      used_at {text},
      expires_at {text})`,
  );
