import { loadSqlite } from '../../datasets/database/sqlite/session.ts';

/** The bytes of the database that these statements make. */
export async function sqliteFile(sql) {
  const { oo1, capi } = await loadSqlite();
  const database = new oo1.DB(':memory:');
  try {
    database.exec(`PRAGMA page_size = 512; ${sql}`);
    return capi.sqlite3_js_db_export(database);
  } finally {
    database.close();
  }
}

export const SHOP = `
  CREATE TABLE customer (id INTEGER PRIMARY KEY, name VARCHAR(20));
  INSERT INTO customer VALUES (1, 'Ada'), (2, 'Bo');
  CREATE TABLE sale (id INTEGER PRIMARY KEY, customer INTEGER, day DATE, amount NUMERIC(8, 2));
  INSERT INTO sale VALUES (1, 1, '2024-01-05', 0.1), (2, 1, '2024-02-05', 0.2), (3, 2, '2024-03-05', 19.99);`;

export const ENDLESS = 'WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT count(*) FROM c';
