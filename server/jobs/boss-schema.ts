// pg-boss keeps its tables in a schema of its own, where no backup or migration of the store looks.
import { createHash } from 'node:crypto';
import type pg from 'pg';
import PgBoss from 'pg-boss';
import { codeOf } from '../files/read-file.ts';
import { refused } from '../rights/refused.ts';

export const QUEUE = 'jobs';
/**
 * pg-boss has no heartbeat, so a message only has to outlast the moment between its fetch and the attempt's start.
 * That of a longer job is handed out once more, which does nothing.
 */
const LEASE_SECONDS = 10;
const NO_PRIVILEGE = '42501';

/** A message never gives up: the table of jobs counts the attempts. */
const TERMS = { expireInSeconds: LEASE_SECONDS, retryLimit: 2 ** 31 - 1, retryDelay: 1, retentionMinutes: 2 ** 25 };

/** It does nothing by itself, so it has no timer or connection to stop. */
export function bossOn(db: PgBoss.Db, schema: string): PgBoss {
  return new PgBoss({ db, schema, supervise: false, schedule: false });
}

/** Stores in different schemas of one database must not take each other's jobs. */
function schemaBeside(own: string): string {
  return `fanfold_queue${own === 'public' ? '' : `_${createHash('sha256').update(own).digest('hex').slice(0, 12)}`}`;
}

async function install(client: pg.Client, schema: string): Promise<void> {
  const boss = bossOn({ executeSql: (text, values) => client.query(text, values) }, schema);
  await boss.start();
  const { rows } = await client.query<{ found: unknown }>('select to_regclass($1) as found', [`${schema}.job_in_turn`]);
  if (rows[0].found) return;
  await boss.createQueue(QUEUE, { name: QUEUE, ...TERMS });
  // Jobs may be older than the queue, as when only the store's own schema was moved here.
  const waiting = await client.query<{ id: string }>("select id from jobs where status = 'queued' order by number");
  for (const { id } of waiting.rows) await boss.send(QUEUE, { id });
  // Without it, each fetch sorts the whole backlog. It comes last, and so also marks the work above as done.
  await client.query(
    `create index if not exists job_in_turn on ${schema}.job (name, created_on, id) where state < 'active'`,
  );
}

/** Makes what is missing of the queue, and gives its schema. It ends the client. */
export async function prepareSchema(client: pg.Client): Promise<string> {
  try {
    const { rows } = await client.query<{ own: string }>('select current_schema() as own');
    const schema = schemaBeside(rows[0].own);
    for (let triesLeft = 2; ; triesLeft--) {
      try {
        await install(client, schema);
        return schema;
      } catch (thrown) {
        if (codeOf(thrown) === NO_PRIVILEGE || /permission denied/.test(String(thrown)))
          throw refused(
            'unavailable',
            'no-queue',
            `The store's role may not make or use the schema ${schema}, where jobs wait. Grant it CREATE on the database.`,
          );
        if (!triesLeft) throw thrown;
        // Another process has made the same thing first.
        await client.query('rollback');
      }
    }
  } finally {
    await client.end();
  }
}
