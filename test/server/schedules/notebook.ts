import { publish } from '../../support/furnish.ts';

export const VISITS = `fanfold: 1
files: { ORDERS: orders.csv }
transactions:
  - name: VISITS
    file: ORDERS
    selection: DAY >= SINCE AND DAY <= UNTIL AND PLACE NE NOT-IN
    calculation: RUN-ON = *DATX
    worksheet:
      - { field: PLACE, seq: 1 }
      - { field: RUN-ON, define: D, seq: 2 }
      - { field: SINCE, define: D, input: true }
      - { field: UNTIL, define: D, input: true, default: 2999-01-01 }
      - { field: NOT-IN, define: A12, input: true, default: nowhere }
`;

const DATA = 'DAY,PLACE\n2026-10-31,Oslo\n2026-11-01,Rome\n2026-11-30,Bern\n2026-12-01,Lima\n';

export const LAST_MONTH = { SINCE: { relative: 'start of last month' }, UNTIL: { relative: 'end of last month' } };

export function publishVisits(client, place, query = '') {
  return publish(client, place, VISITS, DATA, query);
}
