import { expect } from 'vitest';
import { API, STORE } from '../team.ts';

const NOTEBOOK = `fanfold: 1
files: { ORDERS: orders.csv }
transactions:
  - name: SALES
    file: ORDERS
    selection: DAY = FROM THRU TO
    worksheet:
      - { field: ITEM, seq: 1 }
      - { field: FROM, define: D, input: true, default: 2026-01-01 }
      - { field: TO, define: D, input: true, default: 2026-12-31 }
      - { field: PERIOD, define: A7, input: true, default: all }
      - { field: AREA, define: A, input: true, default: all }
`;

async function previewed(desk, text) {
  const schedule = { library: 'team', notebook: 'sales', cron: '0 6 1 * *', timeZone: 'UTC', inputs: JSON.parse(text) };
  desk.write('schedule.json', JSON.stringify({ ...schedule, from: '2026-12-15T00:00:00Z', count: 1 }));
  const preview = await desk.run(`curl --json @schedule.json ${API}/schedules/preview`);
  for (const value of ['2026-12-01', '12/2026', 'North']) expect(preview).toContain(`"${value}"`);
}

export default {
  files: { 'period.fanfold.yaml': NOTEBOOK },
  before: `${STORE}
    fanfold admin users add clerk
    fanfold admin libraries add team --users clerk
    fanfold admin notebooks publish period.fanfold.yaml team/sales`,
  blocks: { '"relative"': previewed },
};
