import { CompiledQuery, type Kysely, sql } from 'kysely';
import type PgBoss from 'pg-boss';
import { FanfoldError } from '../../core/index.ts';
import { log } from '../operation/log.ts';
import { signal } from '../store/signals.ts';
import { type Cluster, type Store } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { Handing } from './handing.ts';
import { type Queue } from './queue.ts';

const CHANNEL = 'fanfold_jobs';
/** How soon it sees a job that has become due, or whose signal was lost. */
const POLL_MS = 1000;
/** How often it looks for messages whose process has died with them. */
const EXPIRY_MS = 3000;

type Message = PgBoss.Job<{ id: string }>;

interface Opened {
  readonly boss: PgBoss;
  readonly name: string;
}

function through(db: Kysely<Tables>): PgBoss.Db {
  return { executeSql: (text, values) => db.executeQuery(CompiledQuery.raw(text, values)) };
}

/** Some of pg-boss's texts open a transaction, which a failure must not leave on a connection of the store's pool. */
function pooled({ engine }: Store): PgBoss.Db {
  return {
    executeSql: (text, values) =>
      engine.db.connection().execute((db) =>
        through(db)
          .executeSql(text, values)
          .catch(async (thrown) => {
            await sql`rollback`.execute(db);
            throw thrown;
          }),
      ),
  };
}

/** pg-boss, on the store's own connections. Its `work` pauses between jobs, so this fetches for itself. */
export class BossQueue implements Queue {
  private readonly store: Store;
  private readonly cluster: Cluster;
  private opening?: Promise<Opened>;
  private handing?: Handing<Message>;
  private expiredAt = 0;
  private hasComplained = false;

  constructor(store: Store, cluster: Cluster) {
    this.store = store;
    this.cluster = cluster;
  }

  async add(id: string, notBefore?: Date): Promise<void> {
    const [{ boss, name }, { db }] = [await this.open(), this.store];
    // As a delay, it does not depend on the database's clock.
    const startAfter = Math.max(0, Number(notBefore ?? 0) - Date.now()) / 1000;
    if (!(await boss.send(name, { id }, { db: through(db), startAfter }))) throw new Error('The queue is missing.');
    if (!startAfter) await signal(db, CHANNEL);
  }

  async work(count: number, run: (id: string) => Promise<void>): Promise<void> {
    if (!count) return;
    const handing = (this.handing = new Handing(count, POLL_MS, {
      take: (most) => this.fetch(most),
      run: (message) => this.settle(message, run),
    }));
    await this.cluster.signals.listen(CHANNEL, () => handing.stir());
    handing.stir();
  }

  async stop(): Promise<void> {
    await this.handing?.stop();
  }

  private open(): Promise<Opened> {
    const open = async (): Promise<Opened> => {
      const { bossOn, prepareSchema, QUEUE } = await import('./boss-schema.ts');
      return { boss: bossOn(pooled(this.store), await prepareSchema(await this.cluster.connect())), name: QUEUE };
    };
    return (this.opening ??= open().catch((thrown) => {
      this.opening = undefined;
      if (thrown instanceof FanfoldError && !this.hasComplained) {
        this.hasComplained = true;
        log.error({ trouble: thrown.message }, 'no queue');
      }
      throw thrown;
    }));
  }

  private async fetch(batchSize: number): Promise<Message[]> {
    const { boss, name } = await this.open();
    if (Date.now() - this.expiredAt > EXPIRY_MS) {
      this.expiredAt = Date.now();
      await boss.expire();
    }
    return boss.fetch(name, { batchSize, priority: false });
  }

  /** A message that cannot be settled expires, and is handed out again. */
  private async settle({ id, data }: Message, run: (id: string) => Promise<void>): Promise<void> {
    const { boss, name } = await this.open();
    try {
      await run(data.id);
    } catch (thrown) {
      await boss.fail(name, id);
      throw thrown;
    }
    // The table of jobs is the history, so pg-boss need not archive it.
    await boss.deleteJob(name, id);
  }
}
