import { kernels, lastField, verbs } from '../engine.js';

const KEYS = ['REGION', 'PRODUCT', 'DAY'];
const worksheet = [...KEYS.map((field, i) => ({ field, sort: `S${i + 1}` })), { field: 'ID' }];

export default {
  name: 'engine: sort',
  peer: 'Arquero',
  atMost: 1,
  prepare: async (folder) => [
    await kernels(folder, { worksheet, selection: 'ID > LEAST' }, lastField),
    verbs((sales) =>
      sales
        .filter((d, $) => d.ID > $.least)
        .orderby(KEYS)
        .array('ID', Int32Array),
    ),
  ],
};
