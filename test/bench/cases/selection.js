import { kernels, lastField, verbs } from '../engine.js';

export default {
  name: 'engine: selection',
  peer: 'Arquero',
  atMost: 1,
  prepare: async (folder) => [
    await kernels(folder, { worksheet: [{ field: 'ID' }], selection: 'QTY > 5 AND PRICE > LEAST' }, lastField),
    verbs((sales) => sales.filter((d, $) => d.QTY > 5 && d.PRICE > 100 * $.least).array('ID', Int32Array)),
  ],
};
