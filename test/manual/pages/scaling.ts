import { join } from 'node:path';
import { startPostgresql } from '../../support/postgresql-server.js';

export default {
  async before(desk) {
    const postgresql = await startPostgresql();
    desk.write('store', postgresql.url);
    return () => postgresql.remove();
  },
  replace: { '/run/secrets/store': (desk) => join(desk.folder, 'store'), '--host 0.0.0.0': '--team' },
};
