import { startPostgresql } from '../../support/postgresql-server.js';
import { HOME, TEAM } from '../team.ts';

let postgresql;

export default {
  async before(desk) {
    await desk.run(`${TEAM}\nfanfold admin files add SALES-2026 --upload orders.csv`);
    postgresql = await startPostgresql();
    return () => postgresql.remove();
  },
  replace: { ...HOME, 'postgresql://fanfold:PASSWORD@db.example.com/fanfold': () => postgresql.url },
};
