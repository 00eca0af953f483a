import { parse } from 'yaml';
import { errorOf, notebook } from '../checks.ts';

const within = `
fanfold: 1
files: {}
transactions:
  - { name: SALES, file: ORDERS, worksheet: [{ field: Total, seq: 1 }], selection: Total > 0 }`;
const order = (total) =>
  JSON.stringify([{ Zip: '00501', Day: '2026-01-05', [total]: 12.25, Tags: ['gift'], Note: null }]);

export default {
  files: { 'orders.json': order('Total'), 'next.json': order('OrderTotal') },
  blocks: {
    'remembered:': notebook({
      within,
      as: 'sales.fanfold.yaml',
      wrap: (text) => ({ ...parse(within), ...parse(text) }),
    }),
    'missing-field': errorOf('fanfold check sales.fanfold.yaml --file ORDERS=next.json'),
  },
};
