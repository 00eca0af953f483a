import { type Kysely, sql } from 'kysely';
import type pg from 'pg';
import { type Tables } from './tables/index.ts';

const RECONNECT_MS = 1000;

/** Reaches every process that listens. In a write, it goes out with the commit. */
export async function signal(db: Kysely<Tables>, channel: string, text = ''): Promise<void> {
  await sql`select pg_notify(${channel}, ${text})`.execute(db);
}

/** Hears what the processes on one PostgreSQL tell each other. What is sent while its connection is down is lost. */
export class Signals {
  private readonly newClient: () => pg.Client;
  private readonly listeners = new Map<string, (text: string) => void>();
  private client?: pg.Client;
  private connecting?: Promise<unknown>;
  private retry?: NodeJS.Timeout;
  private isClosed = false;

  constructor(newClient: () => pg.Client) {
    this.newClient = newClient;
  }

  /** A channel has one listener. It resolves when that is in place, or is left to the next connection. */
  async listen(channel: string, hear: (text: string) => void): Promise<void> {
    if (this.isClosed) return;
    this.listeners.set(channel, hear);
    await (this.connecting ??= this.connect());
    await this.subscribe([channel]).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.retry);
    await this.client?.end();
  }

  private async subscribe(channels: readonly string[]): Promise<void> {
    const { client } = this;
    await client?.query(channels.map((channel) => `listen ${client.escapeIdentifier(channel)}`).join(';'));
  }

  private async connect(): Promise<void> {
    const client = (this.client = this.newClient());
    const lose = (): void => {
      if (this.client !== client || this.isClosed) return;
      this.client = undefined;
      void client.end();
      this.retry = setTimeout(() => void (this.connecting = this.connect()), RECONNECT_MS);
    };
    client.on('error', lose).on('end', lose);
    client.on('notification', ({ channel, payload = '' }) => this.listeners.get(channel)?.(payload));
    await client
      .connect()
      .then(() => this.subscribe([...this.listeners.keys()]))
      .catch(lose);
  }
}
