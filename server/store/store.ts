import { AsyncLocalStorage } from 'node:async_hooks';
import { type Kysely, sql } from 'kysely';
import type pg from 'pg';
import { type Signals } from './signals.ts';
import { type Tables } from './tables/index.ts';

/** What PostgreSQL adds for processes on several machines. */
export interface Cluster {
  readonly signals: Signals;
  /** Opens a connection outside the pool, which waiting writers may have used up. The caller ends it. */
  readonly connect: () => Promise<pg.Client>;
}

/** All that differs between SQLite and PostgreSQL. */
export interface Engine {
  readonly name: 'sqlite' | 'postgresql';
  /** Says where the store is, without any secret. */
  readonly place: string;
  /** For writes and single reads. */
  readonly db: Kysely<Tables>;
  /** Opens a transaction in which no other `beginWrite` runs. */
  readonly beginWrite: readonly string[];
  /** Opens a transaction that sees one moment of the store, and holds up no writer. */
  readonly beginSnapshot: readonly string[];
  /** Lends a connection for a snapshot. */
  readonly reading: <T>(use: (db: Kysely<Tables>) => Promise<T>) => Promise<T>;
  /** Lends a connection whose commit does not stop the thread for the disk, and then waits for the disk. */
  readonly flushingAside?: Engine['reading'];
  readonly cluster?: Cluster;
}

interface Transaction {
  readonly db: Kysely<Tables>;
  readonly writes: boolean;
  /** Work that it started, such as a timer, may outlive it. */
  isOpen: boolean;
}

/** What a server keeps: users, libraries, shared files and logs. Several processes may use one store at once. */
export class Store {
  readonly engine: Engine;
  /** This process's turns at the write lock, and how long they took. */
  readonly writes = { count: 0, seconds: 0 };
  private readonly transactions = new AsyncLocalStorage<Transaction>();

  constructor(engine: Engine) {
    this.engine = engine;
  }

  private get current(): Transaction | undefined {
    const transaction = this.transactions.getStore();
    return transaction?.isOpen ? transaction : undefined;
  }

  /** Inside `write` or `snapshot`, it is that transaction. */
  get db(): Kysely<Tables> {
    return this.current?.db ?? this.engine.db;
  }

  /**
   * Does all of `work` or none, and is on disk when it resolves. Writers take turns, so what `work` has read still holds
   * when it writes; for the same reason, slow work belongs outside. One inside another is a part of it.
   */
  write<T>(work: () => Promise<T>): Promise<T> {
    if (this.current?.writes === false) throw new Error('A snapshot cannot write.');
    if (this.current) return work();
    return this.engine.db.connection().execute((db) => this.transact(db, true, work));
  }

  /**
   * A write for what each request adds to a log. It too is on disk when it resolves, but other requests go on meanwhile,
   * and may read it a moment before that.
   */
  append<T>(work: () => Promise<T>): Promise<T> {
    const { flushingAside } = this.engine;
    return flushingAside && !this.current ? flushingAside((db) => this.transact(db, true, work)) : this.write(work);
  }

  /** Reads one moment of the store, however long it takes. */
  snapshot<T>(work: () => Promise<T>): Promise<T> {
    return this.current ? work() : this.engine.reading((db) => this.transact(db, false, work));
  }

  private async transact<T>(db: Kysely<Tables>, writes: boolean, work: () => Promise<T>): Promise<T> {
    const transaction: Transaction = { db, writes, isOpen: true };
    let lockedAt: number | undefined;
    try {
      for (const statement of writes ? this.engine.beginWrite : this.engine.beginSnapshot)
        await sql.raw(statement).execute(db);
      if (writes) lockedAt = performance.now();
      const result = await this.transactions.run(transaction, work);
      transaction.isOpen = false;
      await sql`commit`.execute(db);
      return result;
    } catch (thrown) {
      transaction.isOpen = false;
      // The fault may have ended the transaction, or the connection, already.
      await sql`rollback`.execute(db).catch(() => undefined);
      throw thrown;
    } finally {
      if (lockedAt !== undefined) {
        this.writes.count++;
        this.writes.seconds += (performance.now() - lockedAt) / 1000;
      }
    }
  }

  async close(): Promise<void> {
    await this.engine.cluster?.signals.close();
    await this.engine.db.destroy();
  }
}

/** The store's spelling of a moment. As text, these sort in the order of time. */
export function timestamp(time = Date.now()): string {
  return new Date(time).toISOString();
}
