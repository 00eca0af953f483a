import { startPostgresql } from '../../support/postgresql-server.js';
import { expectJson } from '../checks.ts';
import { API } from '../team.ts';

async function refusal(desk, text) {
  const response = await fetch(await desk.localised(`${API}/render?strict=maybe`), {
    method: 'POST',
    body: 'fanfold: 1',
  });
  expectJson(await response.text(), text);
}

export default {
  async before(desk) {
    desk.write('exports/orders.csv', desk.read('orders.csv'));
    const postgresql = await startPostgresql();
    desk.exported.FANFOLD_CONNECTION_SHOP = postgresql.url;
    return () => postgresql.remove();
  },
  blocks: { 'Bad Request': refusal },
};
