import { kernels, lastField, verbs } from '../engine.js';

const KEYS = ['REGION', 'PRODUCT', 'DAY'];
const worksheet = [...KEYS.map((field, i) => ({ field, sort: `S${i + 1}` })), { field: 'ID' }];

export default {
  name: 'engine: sort',
  peer: 'Arquero',
  atMost: 1,
  prepare: async (folder) => [
    await kernels(folder, { worksheet }, lastField),
    verbs((sales) => sales.orderby(KEYS).array('ID', Int32Array)),
  ],
};
