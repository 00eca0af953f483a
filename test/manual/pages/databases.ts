import pg from 'pg';
import { startPostgresql } from '../../support/postgresql-server.js';
import { notebook, printing } from '../checks.ts';

export default {
  async before(desk) {
    const database = await startPostgresql();
    const client = new pg.Client(database.url);
    await client.connect();
    await client.query(`
      CREATE SCHEMA sales;
      CREATE TABLE sales.invoice (country text, total numeric(8, 2), day date);
      INSERT INTO sales.invoice VALUES ('Peru', 1.5, '2026-01-05'), ('Peru', 2, '2025-01-05')`);
    await client.end();
    desk.exported.FANFOLD_CONNECTION_SHOP = database.url;
    return () => database.remove();
  },
  replace: {
    'postgresql://reports:secret@db.example.com/shop?sslmode=verify-full': (desk) =>
      desk.exported.FANFOLD_CONNECTION_SHOP,
  },
  blocks: { 'fanfold: 1': printing(notebook({ flags: '--input SINCE=2026-01-01' }), 'Sum for Peru 1.50') },
};
