import { printing, saved } from '../checks.ts';

export default {
  files: { 'orders.json': '[{ "id": 7 }]', 'reply.json': '{ "data": { "orders": [{ "id": 7 }] } }' },
  before: 'fanfold run orders.csv -o sales.parquet',
  blocks: {
    '"tags"': printing(
      saved('nested.jsonl', 'fanfold describe nested.jsonl'),
      'tags A4*',
      'bill-city',
      'stops-city',
      'fees N1**',
    ),
  },
};
